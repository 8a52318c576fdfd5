package io.github.crossestimation.trial;

import io.github.crossestimation.data.Labels;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The rows that were given but count for no outcome.
 *
 * @param byArm their units, by the arm's label; those with no arm have an empty one
 * @param lacking the names of what they lack, as a message gives them
 * @param counted whether rows stood for several units each
 */
public record DroppedRows(Map<String, Long> byArm, List<String> lacking, boolean counted) {
  public static final DroppedRows NONE = new DroppedRows(Map.of(), List.of(), false);

  public DroppedRows {
    byArm = Collections.unmodifiableMap(new TreeMap<>(byArm));
  }

  /** What messages call the outcomes that a row has none of. */
  public static String namesOf(List<String> outcomes) {
    return outcomes.stream().map(Labels::outcome).collect(Collectors.joining(" and "));
  }

  public long units() {
    return Losses.total(byArm);
  }

  public DroppedRows plus(DroppedRows other) {
    Map<String, Long> sums = new HashMap<>(byArm);
    other.byArm.forEach((arm, count) -> sums.merge(arm, count, Long::sum));
    return new DroppedRows(
        sums,
        Stream.concat(lacking.stream(), other.lacking.stream()).distinct().toList(),
        counted || other.counted);
  }
}
