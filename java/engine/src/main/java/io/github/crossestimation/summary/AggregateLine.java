package io.github.crossestimation.summary;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One line of a published or logged table, and what such lines can show to be wrong.
 *
 * @param block empty if the table has none
 * @param deviation as it was given, or NaN for a rate
 */
public record AggregateLine(
    String outcome, String block, String arm, ArmFigures figures, double deviation) {

  static List<String> warnings(List<AggregateLine> lines) {
    Set<String> warnings = new LinkedHashSet<>();
    for (List<AggregateLine> ofBlock : groups(lines, line -> List.of(line.outcome, line.block))) {
      warnings.addAll(totalAmong(ofBlock));
      if (sharesDiffer(groups(ofBlock, AggregateLine::arm))) {
        warnings.add(PartShares.WARNING);
      }
    }
    groups(lines, line -> List.of(line.outcome, line.arm))
        .forEach(own -> warnings.addAll(totalAmong(own)));
    for (List<AggregateLine> own : groups(lines, AggregateLine::outcome)) {
      if (own.stream().allMatch(AggregateLine::mayBeRate)
          && !own.stream().allMatch(line -> line.figures.isRate())) {
        warnings.add(
            "The standard deviations of `"
                + own.get(0).outcome
                + "` are those of a rate, but for rounding. If each unit's value is 0 or 1, leave"
                + " them out: a rate gets a better interval.");
      }
    }
    return List.copyOf(warnings);
  }

  static <K> List<List<AggregateLine>> groups(
      List<AggregateLine> lines, Function<AggregateLine, K> key) {
    return List.copyOf(
        lines.stream()
            .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  static ArmFigures pooled(List<AggregateLine> lines) {
    return lines.stream().map(AggregateLine::figures).reduce(ArmFigures::plus).orElseThrow();
  }

  /** Each arm's lines are taken in turn. An arm that has fewer, but several, missed some period. */
  private static boolean sharesDiffer(List<List<AggregateLine>> byArm) {
    int fewest = byArm.stream().mapToInt(List::size).min().orElseThrow();
    return fewest > 1
        && (byArm.stream().anyMatch(own -> own.size() > fewest)
            || PartShares.differ(
                IntStream.range(0, fewest)
                    .mapToObj(
                        k -> byArm.stream().mapToLong(own -> own.get(k).figures.units()).toArray())
                    .toList()));
  }

  /** A total has half of all the units, and the mean of them all, as nearly as rounding allows. */
  private static List<String> totalAmong(List<AggregateLine> lines) {
    ArmFigures all = pooled(lines);
    double rounding =
        lines.stream().mapToDouble(line -> lastPlace(line.figures.mean())).min().orElseThrow();
    return lines.stream()
        .filter(
            line ->
                lines.size() > 2
                    && 2 * line.figures.units() == all.units()
                    && 2 * Math.abs(line.figures.mean() - all.mean()) <= rounding)
        .limit(1)
        .map(
            line ->
                "The line of arm \""
                    + line.arm
                    + "\" with "
                    + line.figures.units()
                    + " units has the count and the mean of the others together. If it is their"
                    + " total, leave it out.")
        .toList();
  }

  private boolean mayBeRate() {
    double ofRate = Math.sqrt(figures.mean() * (1 - figures.mean()));
    double slack =
        lastPlace(deviation) / 2
            + ofRate / figures.units()
            + lastPlace(figures.mean()) * Math.abs(1 - 2 * figures.mean()) / (4 * ofRate);
    // A figure of one digit would fit almost any rate.
    return figures.isRate() || Math.abs(deviation - ofRate) <= Math.min(slack, 0.03 * ofRate);
  }

  /** The unit of a number's last decimal, which for one that was not rounded is its precision. */
  private static double lastPlace(double value) {
    return Double.isNaN(value)
        ? 0
        : Math.max(1e-12 * Math.abs(value), Math.pow(10, -BigDecimal.valueOf(value).scale()));
  }
}
