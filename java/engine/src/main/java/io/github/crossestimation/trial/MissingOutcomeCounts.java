package io.github.crossestimation.trial;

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
public record MissingOutcomeCounts(Map<List<String>, Long> counts, boolean complete) {
  public static final MissingOutcomeCounts NONE = new MissingOutcomeCounts(Map.of(), true);
  public static final MissingOutcomeCounts UNKNOWN = new MissingOutcomeCounts(Map.of(), false);

  public MissingOutcomeCounts {
    Map<List<String>, Long> sorted =
        new TreeMap<>(
            Comparator.<List<String>, String>comparing(key -> key.get(0))
                .thenComparing(key -> key.get(1)));
    sorted.putAll(counts);
    counts = Collections.unmodifiableMap(sorted);
  }

  public MissingOutcomeCounts plus(MissingOutcomeCounts other) {
    Map<List<String>, Long> sums = new HashMap<>(counts);
    other.counts.forEach((key, count) -> sums.merge(key, count, Long::sum));
    return new MissingOutcomeCounts(sums, complete && other.complete);
  }
}
