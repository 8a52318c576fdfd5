package io.github.crossestimation.data;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the treatment or the outcome among the covariates, under whatever name. Either would bias
 * an estimate with no sign of it. Nearly every column is cleared by its first few rows.
 */
@Internal
public final class Leaks {
  /** With fewer units than these, a real covariate may match by chance. */
  private static final int FEWEST_UNITS = 24;

  private static final int FEWEST_IN_MINORITY = 5;

  private static final String FOLLOWS_ARM = "is fixed by the treatment";
  private static final String EQUALS_OUTCOME = "equals the outcome";

  private Leaks() {}

  public static void refuse(Experiment experiment) {
    Design design = experiment.design();
    int smallestArm = design.unitsInSmallestArm();
    List<Column> columns = experiment.covariates().columns();
    double[] outcome = experiment.outcomes();
    int nonZeroOutcomes = 0;
    for (double value : outcome) {
      nonZeroOutcomes += value != 0 ? 1 : 0;
    }
    for (int j = 0; j < columns.size(); j++) {
      Column column = columns.get(j);
      int stored = column instanceof Column.Sparse sparse ? sparse.values().length : outcome.length;
      if (stored < Math.min(smallestArm, nonZeroOutcomes)) {
        continue;
      }
      IntToDoubleFunction value =
          column instanceof Column.Categorical categorical
              ? row -> categorical.codes()[row]
              : ((Column.Numeric) column)::get;
      if (isBeyondChance(design.units(), smallestArm) && followsArm(value, design)) {
        throw refusal(experiment.covariates().name(j), FOLLOWS_ARM);
      }
      if (column instanceof Column.Numeric && equalsOutcome(value, outcome)) {
        throw refusal(experiment.covariates().name(j), EQUALS_OUTCOME);
      }
    }
  }

  /** The same from a summary with one fold. */
  public static void refuse(TrialMoments.Encoded summary) {
    Moments[] arms = Arrays.stream(summary.cells()).map(arm -> arm[0]).toArray(Moments[]::new);
    List<String> names = summary.names();
    int y = summary.outcomeColumn();
    if (!isBeyondChance(
        Arrays.stream(arms).mapToLong(Moments::rows).sum(),
        Arrays.stream(arms).mapToLong(Moments::rows).min().orElse(0))) {
      return;
    }
    for (int column = 0; column < names.size(); column++) {
      int j = column;
      if (Arrays.stream(arms).allMatch(arm -> arm.scatter(j, j) == 0)
          && Arrays.stream(arms).anyMatch(arm -> arm.mean(j) != arms[0].mean(j))) {
        throw refusal(names.get(j), FOLLOWS_ARM);
      }
      double apart = 0;
      double spread = 0;
      for (Moments arm : arms) {
        apart +=
            arm.scatter(j, j)
                + arm.scatter(y, y)
                - 2 * arm.scatter(j, y)
                + arm.weight() * Math.pow(arm.mean(j) - arm.mean(y), 2);
        spread += arm.scatter(y, y);
      }
      if (spread > 0 && apart <= 1e-14 * spread) {
        throw refusal(names.get(j), EQUALS_OUTCOME);
      }
    }
  }

  private static boolean isBeyondChance(long units, long minority) {
    return units >= FEWEST_UNITS && minority >= FEWEST_IN_MINORITY;
  }

  private static IllegalArgumentException refusal(String name, String fault) {
    return new IllegalArgumentException(
        "Covariate `"
            + name
            + "` "
            + fault
            + ". Covariates must be measured before treatment; leave it out.");
  }

  private static boolean followsArm(IntToDoubleFunction value, Design design) {
    double[] ofArm = Vectors.filled(design.arms(), Double.NaN);
    for (int row = 0; row < design.rows(); row++) {
      int arm = design.armOfRow()[row];
      double found = value.applyAsDouble(row);
      if (Double.isNaN(found) || (found != ofArm[arm] && !Double.isNaN(ofArm[arm]))) {
        return false;
      }
      ofArm[arm] = found;
    }
    return Arrays.stream(ofArm).anyMatch(found -> found != ofArm[0]);
  }

  /** Wherever the covariate is not missing. */
  private static boolean equalsOutcome(IntToDoubleFunction value, double[] outcome) {
    for (int row = 0; row < outcome.length; row++) {
      double found = value.applyAsDouble(row);
      if (found != outcome[row] && !Double.isNaN(found)) {
        return false;
      }
    }
    Map<Double, Long> counts =
        IntStream.range(0, outcome.length)
            .mapToObj(value::applyAsDouble)
            .filter(found -> !found.isNaN())
            .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    long matched = counts.values().stream().mapToLong(Long::longValue).sum();
    return counts.size() > FEWEST_IN_MINORITY
        || isBeyondChance(
            matched, matched - counts.values().stream().mapToLong(Long::longValue).max().orElse(0));
  }
}
