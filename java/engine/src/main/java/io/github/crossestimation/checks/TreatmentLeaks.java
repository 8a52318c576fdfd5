package io.github.crossestimation.checks;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds a column that gives away the arms. */
final class TreatmentLeaks {
  private static final int PROBES_PER_ARM = 12;

  /** In the probed rows, a column is cleared if the arms explain less of it than this. */
  private static final double CLEARLY_NOT_ARM = 0.3;

  private final Design design;
  private final int[] probes;
  private final int[] allRows;

  /** Whether there are so many assignments that no column would sort the arms by chance. */
  private final boolean manyAssignments;

  TreatmentLeaks(Design design, int columns) {
    this.design = design;
    Groups arms = Groups.of(design.armOfRow(), design.arms());
    allRows = arms.order();
    int[] picked = new int[PROBES_PER_ARM * design.arms()];
    for (int k = 0; k < picked.length; k++) {
      int arm = k / PROBES_PER_ARM;
      long place = (long) arms.size(arm) * (k % PROBES_PER_ARM) / PROBES_PER_ARM;
      picked[k] = allRows[arms.starts()[arm] + (int) place];
    }
    probes = picked;
    double assignments = 1;
    for (int k = 0; k < design.unitsInSmallestArm() && assignments < 1e15; k++) {
      assignments *= (design.units() - k) / (k + 1.0);
    }
    manyAssignments = assignments > 1e4 * columns;
  }

  @Nullable Leak in(Column column) {
    if (!Leak.isBeyondChance(design.units(), design.unitsInSmallestArm())) {
      return null;
    }
    ByArm probed = new ByArm(column, probes);
    // A column with missing values may show nothing in the probed rows.
    if (probed.isComplete() && probed.explained() < CLEARLY_NOT_ARM && !probed.hasArmApart()) {
      return null;
    }
    ByArm all = new ByArm(column, allRows);
    if (all.isMeasuredByArm()) {
      return Leak.MEASURED_BY_ARM;
    }
    if (all.isFixed()) {
      return Leak.FIXED_BY_TREATMENT;
    }
    if (!manyAssignments || !all.isComplete()) {
      return null;
    }
    // Blocks with unequal shares may differ by arm as much as they like, but cannot part the arms.
    boolean nearly =
        !design.isBlocked() && !design.isClustered() && all.explained() > Leak.NEARLY_ARM;
    return nearly || all.hasArmApart() ? Leak.TELLS_ARMS_APART : null;
  }

  /** The observed values of some rows, arm by arm. */
  private final class ByArm {
    private final int[] observed = new int[design.arms()];
    private final int[] missing = new int[observed.length];
    private final double[] least = PlainArrays.filled(observed.length, Double.POSITIVE_INFINITY);
    private final double[] most = PlainArrays.filled(observed.length, Double.NEGATIVE_INFINITY);
    private final double[] sums = new double[observed.length];
    private double squares;

    ByArm(Column column, int[] rows) {
      double origin = Double.NaN;
      for (int row : rows) {
        int arm = design.armOfRow()[row];
        double value = column.valueAt(row);
        if (Double.isNaN(value)) {
          missing[arm]++;
        } else {
          origin = Double.isNaN(origin) ? value : origin;
          observed[arm]++;
          least[arm] = value < least[arm] ? value : least[arm];
          most[arm] = value > most[arm] ? value : most[arm];
          sums[arm] += value - origin;
          squares += (value - origin) * (value - origin);
        }
      }
    }

    /** Whether every arm has most of its values. */
    boolean isComplete() {
      for (int arm = 0; arm < observed.length; arm++) {
        if (observed[arm] <= missing[arm]) {
          return false;
        }
      }
      return true;
    }

    /** The share of the variance that lies between the arms. */
    double explained() {
      double between = 0;
      double count = 0;
      for (int arm = 0; arm < observed.length; arm++) {
        between += sums[arm] * sums[arm] / observed[arm];
        count += observed[arm];
      }
      double level = Vectors.sum(sums) * Vectors.sum(sums) / count;
      return squares > level ? (between - level) / (squares - level) : 0;
    }

    /** Whether all of some arm lies beyond all of the control. */
    boolean hasArmApart() {
      for (int arm = 1; arm < observed.length; arm++) {
        if (least[arm] > most[0] || most[arm] < least[0]) {
          return true;
        }
      }
      return false;
    }

    /** One value for each arm, apart from missing ones. */
    boolean isFixed() {
      return Arrays.equals(least, most) && isComplete() && hasArmApart();
    }

    /** A value in nearly all of one arm, and in none of another. */
    boolean isMeasuredByArm() {
      boolean anyEmpty = false;
      boolean anyFull = false;
      for (int arm = 0; arm < observed.length; arm++) {
        anyEmpty |= observed[arm] == 0;
        anyFull |= observed[arm] > 0.9 * (observed[arm] + missing[arm]);
      }
      return anyEmpty && anyFull;
    }
  }
}
