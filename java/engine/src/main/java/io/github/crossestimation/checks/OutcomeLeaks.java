package io.github.crossestimation.checks;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a column that gives away the outcome. */
final class OutcomeLeaks {
  private static final int PROBES = 24;

  /** In the probed rows, a column with less squared correlation than this is no near copy. */
  private static final double CLEARLY_NOT_OUTCOME = 0.9;

  private static final int MOST_COLUMNS_TO_PAIR = 300;

  private final double[] outcome;

  /** Half are the first rows, and half the first that differ from those, as rare events do. */
  private final int[] probes;

  private int @Nullable [] ascending;

  OutcomeLeaks(double[] outcome) {
    this.outcome = outcome;
    int[] picked = new int[Math.min(PROBES, outcome.length)];
    int count = 0;
    for (int row = 0; row < outcome.length && count < picked.length; row++) {
      if (count < PROBES / 2 || outcome[row] != outcome[0]) {
        picked[count++] = row;
      }
    }
    probes = Arrays.copyOf(picked, count);
  }

  int nonZeros() {
    int count = 0;
    for (double value : outcome) {
      count += value != 0 ? 1 : 0;
    }
    return count;
  }

  @Nullable Leak in(Column column) {
    if (column instanceof Column.Categorical categorical) {
      return inOrderOfOutcome(ranksOfLevels(categorical));
    }
    Leak leak = keepsOrder(column) ? inOrderOfOutcome(column) : null;
    if (leak != null
        || outcome.length < Leak.FEWEST_UNITS
        || squaredCorrelation(column, probes) < CLEARLY_NOT_OUTCOME) {
      return leak;
    }
    return squaredCorrelation(column, PlainArrays.indices(outcome.length)) > Leak.NEARLY_OUTCOME
        ? Leak.PREDICTS_OUTCOME
        : null;
  }

  /** Refuses two columns whose difference is the outcome, as a change score's parts are. */
  void refuseParts(Covariates covariates) {
    List<Column> columns = covariates.columns();
    double[] range = Descriptives.range(outcome);
    // What is rounding beside a huge mean may be all of the outcome's variation.
    double mostGap = 1e-4 * (range[1] - range[0]);
    for (int j = 0; columns.size() <= MOST_COLUMNS_TO_PAIR && j < columns.size(); j++) {
      for (int k = 0; k < columns.size(); k++) {
        if (j != k
            && columns.get(j) instanceof Column.Dense one
            && columns.get(k) instanceof Column.Dense other
            && isDifference(one.values(), other.values(), mostGap)) {
          throw new IllegalArgumentException(
              "Covariate `"
                  + covariates.name(j)
                  + "` less `"
                  + covariates.name(k)
                  + "` equals the outcome. Covariates must be measured before treatment; keep only"
                  + " the baseline.");
        }
      }
    }
  }

  private boolean isDifference(double[] one, double[] other, double mostGap) {
    int matched = 0;
    int changed = 0;
    for (int row = 0; row < outcome.length; row++) {
      double gap = Math.abs(one[row] - other[row] - outcome[row]);
      if (gap > Math.min(mostGap, 1e-7 * Math.abs(outcome[row])) + 1e-13 * Math.abs(one[row])) {
        return false;
      }
      matched += Double.isNaN(gap) ? 0 : 1;
      changed += !Double.isNaN(gap) && outcome[row] != outcome[0] ? 1 : 0;
    }
    return Leak.isBeyondChance(matched, changed);
  }

  /** Whether, among the probes, no two pairs of rows are ordered in opposite senses. */
  private boolean keepsOrder(Column column) {
    double sense = 0;
    for (int a = 1; a < probes.length; a++) {
      for (int b = 0; b < a; b++) {
        double agreement =
            Math.signum(outcome[probes[a]] - outcome[probes[b]])
                * Math.signum(column.valueAt(probes[a]) - column.valueAt(probes[b]));
        if (agreement * sense < 0) {
          return false;
        }
        sense = Math.abs(agreement) > 0 ? agreement : sense;
      }
    }
    return true;
  }

  /** Each level as the outcome in its first row, which puts a recoded outcome's levels in order. */
  private Column ranksOfLevels(Column.Categorical column) {
    double[] ofLevel = PlainArrays.filled(column.levels().size(), Double.NaN);
    double[] values = new double[outcome.length];
    int levels = 0;
    for (int row = 0; row < values.length; row++) {
      int code = column.codes()[row];
      if (code >= 0 && Double.isNaN(ofLevel[code])) {
        ofLevel[code] = outcome[row];
        levels++;
      }
      values[row] = code < 0 ? Double.NaN : ofLevel[code];
    }
    // Levels of a row or two each are in order whatever the outcome is.
    return new Column.Dense(
        Leak.FEWEST_IN_MINORITY * levels <= values.length ? values : new double[values.length]);
  }

  /** A copy or recoding if the two go in step; suspect if one is a coarser form of the other. */
  private @Nullable Leak inOrderOfOutcome(Column column) {
    if (!keepsOrder(column)) {
      return null;
    }
    OutcomeSteps steps = new OutcomeSteps();
    for (int row : ascending()) {
      if (!steps.add(column.valueAt(row), outcome[row])) {
        return null;
      }
    }
    return steps.leak();
  }

  private int[] ascending() {
    if (ascending == null) {
      double[] sorted = outcome.clone();
      Arrays.sort(sorted);
      int[] ranks =
          Arrays.stream(outcome).mapToInt(value -> Arrays.binarySearch(sorted, value)).toArray();
      ascending = Groups.of(ranks, ranks.length).order();
    }
    return ascending;
  }

  /** Over the rows in which the column is not missing; NaN if there are too few to tell. */
  private double squaredCorrelation(Column column, int[] rows) {
    double[] x = new double[rows.length];
    double[] y = new double[rows.length];
    int count = 0;
    for (int row : rows) {
      x[count] = column.valueAt(row);
      y[count] = outcome[row];
      count += Double.isNaN(x[count]) ? 0 : 1;
    }
    if (count < PROBES / 2) {
      return Double.NaN;
    }
    x = Descriptives.centred(Arrays.copyOf(x, count));
    y = Descriptives.centred(Arrays.copyOf(y, count));
    double squares = Vectors.dot(x, x) * Vectors.dot(y, y);
    return squares > 0 ? Vectors.dot(x, y) * Vectors.dot(x, y) / squares : 0;
  }
}
