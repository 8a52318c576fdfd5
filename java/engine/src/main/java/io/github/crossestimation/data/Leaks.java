package io.github.crossestimation.data;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Finds the treatment or the outcome among the covariates, under whatever name. Either would bias
 * an estimate with no sign of it. Nearly every column is cleared by its first few rows.
 */
@Internal
public final class Leaks {
  /** With fewer units than these, a real covariate may match by chance. */
  private static final int FEWEST_UNITS = 24;

  private static final int FEWEST_IN_MINORITY = 5;

  private Leaks() {}

  public static void refuse(Experiment experiment) {
    Design design = experiment.design();
    if (design.units() < FEWEST_UNITS) {
      return;
    }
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
      String twin =
          smallestArm >= FEWEST_IN_MINORITY && followsArm(value, design)
              ? "is fixed by the treatment"
              : column instanceof Column.Numeric && equalsVaryingOutcome(value, outcome)
                  ? "equals the outcome"
                  : null;
      if (twin != null) {
        throw new IllegalArgumentException(
            "Covariate `"
                + experiment.covariates().name(j)
                + "` "
                + twin
                + ". Covariates must be measured before treatment; leave it out.");
      }
    }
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

  private static boolean equalsVaryingOutcome(IntToDoubleFunction value, double[] outcome) {
    int changes = 0;
    for (int row = 0; row < outcome.length; row++) {
      if (value.applyAsDouble(row) != outcome[row]) {
        return false;
      }
      changes += row > 0 && outcome[row] != outcome[row - 1] ? 1 : 0;
    }
    return changes >= 2 * FEWEST_IN_MINORITY;
  }
}
