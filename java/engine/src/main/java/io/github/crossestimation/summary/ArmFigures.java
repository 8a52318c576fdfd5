package io.github.crossestimation.summary;

import io.github.crossestimation.estimand.MomentKind;
import io.github.crossestimation.moments.CellMoments;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.trial.DroppedRows;
import io.github.crossestimation.trial.LabelRules;
import io.github.crossestimation.trial.MissingOutcomeCounts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * One outcome of some units, known only by their count, mean and centred sum of squares.
 *
 * @param least with {@code most}, bounds on the values. A rate's are exact
 */
public record ArmFigures(long units, double mean, double squares, double least, double most) {
  public static ArmFigures ofRate(long units, double rate) {
    return new ArmFigures(
        units, rate, units * rate * (1 - rate), rate == 1 ? 1 : 0, rate == 0 ? 0 : 1);
  }

  /** No value lies more than the root of the squares from the mean. */
  public static ArmFigures ofMean(long units, double mean, double deviation) {
    double squares = (units - 1) * deviation * deviation;
    double ofRate = units * mean * (1 - mean);
    if (Math.abs(squares - ofRate) <= 1e-10 * ofRate) {
      return ofRate(units, mean);
    }
    double reach = Math.sqrt(squares);
    // Figures that shares could have are taken to be of shares, which allows an odds ratio.
    return squares < ofRate
        ? new ArmFigures(units, mean, squares, Math.max(0, mean - reach), Math.min(1, mean + reach))
        : new ArmFigures(units, mean, squares, mean - reach, mean + reach);
  }

  public ArmFigures plus(ArmFigures other) {
    long all = Math.addExact(units, other.units);
    double share = other.units / (double) all;
    double gap = other.mean - mean;
    return new ArmFigures(
        all,
        mean + share * gap,
        squares + other.squares + units * share * gap * gap,
        Math.min(least, other.least),
        Math.max(most, other.most));
  }

  /** {@code figures} are by outcome and then by arm. */
  public static Summary summarize(
      Map<String, Map<String, ArmFigures>> figures, int folds, long seed) {
    List<String> arms =
        figures.values().stream()
            .flatMap(byArm -> byArm.keySet().stream())
            .distinct()
            .sorted()
            .toList();
    SummarySize.requireFewArms(arms.size());
    LabelRules.requireOneSpelling("`arm`", arms);
    LabelRules.requireOneSpelling("`outcome`", List.copyOf(figures.keySet()));
    List<Summary.OutcomeEntry> outcomes = new ArrayList<>();
    figures.forEach(
        (name, byArm) -> {
          for (String arm : arms) {
            if (!byArm.containsKey(arm)) {
              throw new IllegalArgumentException(
                  "`"
                      + name
                      + "` has no figures for arm \""
                      + arm
                      + "\". Give every outcome for every arm.");
            }
          }
          ArmFigures all = byArm.values().stream().reduce(ArmFigures::plus).orElseThrow();
          outcomes.add(new Summary.OutcomeEntry(name, MomentKind.MEAN, all.least, all.most));
        });
    List<Map<String, Moments>> byArm =
        arms.stream()
            .map(
                arm ->
                    byPattern(
                        figures.values().stream()
                            .map(own -> Objects.requireNonNull(own.get(arm)))
                            .toList(),
                        outcomes))
            .toList();
    List<String> patterns =
        byArm.stream().flatMap(own -> own.keySet().stream()).distinct().sorted().toList();
    List<Summary.Cell> cells = new ArrayList<>();
    for (int arm = 0; arm < arms.size(); arm++) {
      for (Map.Entry<String, Moments> cell : byArm.get(arm).entrySet()) {
        cells.add(
            new Summary.Cell(
                new int[] {arm, 0, patterns.indexOf(cell.getKey()), 0},
                new CellMoments(List.of(cell.getValue()), 1, 1)));
      }
    }
    List<Summary.Dimension> dimensions =
        List.of(
            new Summary.Dimension("arm", arms),
            new Summary.Dimension("", List.of("")),
            new Summary.Dimension("outcomes", patterns));
    return new Summary(
        folds,
        seed,
        List.of(),
        outcomes,
        false,
        dimensions,
        cells,
        new RowRecord(MissingOutcomeCounts.NONE, DroppedRows.NONE, "", true));
  }

  /**
   * The outcomes are of the same units, so one with fewer is taken to be missing in the rest. Each
   * cell gets its share of an outcome's squares.
   */
  private static Map<String, Moments> byPattern(
      List<ArmFigures> ofArm, List<Summary.OutcomeEntry> outcomes) {
    Map<String, Moments> cells = new TreeMap<>();
    long before = 0;
    for (long upTo : ofArm.stream().mapToLong(ArmFigures::units).distinct().sorted().toArray()) {
      StringBuilder pattern = new StringBuilder();
      double[] means = new double[ofArm.size()];
      double[] squares = new double[means.length];
      for (int k = 0; k < means.length; k++) {
        ArmFigures own = ofArm.get(k);
        pattern.append(own.units >= upTo ? Summary.PRESENT : '0');
        means[k] = own.mean - outcomes.get(k).origin();
        squares[k] = own.squares * (upTo - before) / own.units;
      }
      cells.put(pattern.toString(), Moments.uncorrelated(upTo - before, means, squares));
      before = upTo;
    }
    return cells;
  }
}
