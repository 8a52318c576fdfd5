package io.github.crossestimation.summary;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Counts the rows that were randomized but had no outcome at all, for the checks of a trial.
 *
 * @param counts by the labels of an arm and a block
 * @param complete false if some rows were summarised in a format that did not count these
 */
public record UnseenRows(Map<List<String>, Long> counts, boolean complete) {
  public static final UnseenRows NONE = new UnseenRows(Map.of(), true);
  static final UnseenRows UNKNOWN = new UnseenRows(Map.of(), false);

  public UnseenRows {
    Map<List<String>, Long> sorted =
        new TreeMap<>(
            Comparator.<List<String>, String>comparing(key -> key.get(0))
                .thenComparing(key -> key.get(1)));
    sorted.putAll(counts);
    counts = Collections.unmodifiableMap(sorted);
  }

  UnseenRows plus(UnseenRows other) {
    Map<List<String>, Long> sums = new HashMap<>(counts);
    other.counts.forEach((key, count) -> sums.merge(key, count, Long::sum));
    return new UnseenRows(sums, complete && other.complete);
  }
}
