package io.github.crossestimation.features;

import io.github.crossestimation.data.Column;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * One numeric covariate, without its outliers, and then winsorized or ranked. These forms depend on
 * the column alone, and not on its units. Missing values stay missing, and a sparse column's zeros
 * stay zero.
 */
final class ScreenedColumn {
  /** A gap is wide if the values after it are this many times as far from the median. */
  private static final double WIDE_GAP = 8;

  /** Values beyond a gap are outliers if they are at most this many distinct codes. */
  private static final int MOST_CODES = 3;

  /** The least cap, in 90th percentiles of the distance from the median: 4.1 SD if normal. */
  private static final double LEAST_CAP = 2.5;

  /** The rows with a value beyond a wide gap. */
  final int[] outlierRows;

  /** The column with those values missing. */
  final Column.Numeric screened;

  private final SortedValues sorted;

  /** Values beyond a wide gap, as a code of 9999 is, count as missing from here on. */
  ScreenedColumn(Column.Numeric given) {
    // A column stays sparse only if 0 is its median, since every form then keeps its zeros.
    Column.Numeric column =
        given instanceof Column.Sparse && given.values().length >= given.length() / 2
            ? new Column.Dense(given.toArray())
            : given;
    SortedValues all = new SortedValues(column);
    screened = all.hasThreeValues() ? withoutOutliers(column, all) : column;
    sorted = screened == column ? all : new SortedValues(screened);
    outlierRows =
        screened == column
            ? new int[0]
            : IntStream.range(0, column.length())
                .filter(row -> Double.isNaN(screened.get(row)) && !Double.isNaN(column.get(row)))
                .toArray();
  }

  /** Winsorized about the median. The longer the column's own tail, the further out is the cap. */
  Column.Numeric winsorized() {
    if (!sorted.hasThreeValues()) {
      return screened;
    }
    double median = sorted.quantile(0.5);
    double[] distances = sorted.distancesFrom(median);
    double far = distances[(int) (0.9 * distances.length)];
    double tailLength = far / distances[distances.length / 2];
    double cap = far * Math.max(LEAST_CAP, Math.pow(tailLength / 2, 4));
    return map(screened, value -> Math.max(median - cap, Math.min(median + cap, value)));
  }

  /** The normal quantile of each value's rank, which straightens logarithms and their like. */
  Column.Numeric ranked() {
    if (!sorted.hasThreeValues()) {
      return screened;
    }
    double origin = screened instanceof Column.Sparse ? sorted.normalScore(0) : 0;
    return map(screened, value -> Double.isNaN(value) ? value : sorted.normalScore(value) - origin);
  }

  private static Column.Numeric withoutOutliers(Column.Numeric column, SortedValues sorted) {
    double median = sorted.quantile(0.5);
    double reach = reachBeforeGap(sorted.distancesFrom(median));
    return map(column, value -> Math.abs(value - median) > reach ? Double.NaN : value);
  }

  /**
   * The last distance before a gap. A gap counts only once half the distances are passed, and not
   * if many different ones lie beyond it: those are a second mode, as smokers' cotinine is.
   */
  private static double reachBeforeGap(double[] distances) {
    double reach = distances[distances.length - 1];
    int different = 0;
    for (int k = distances.length - 1; k > (distances.length - 1) / 2; k--) {
      different += distances[k] > distances[k - 1] ? 1 : 0;
      if (distances[k] > WIDE_GAP * distances[k - 1] && different <= MOST_CODES) {
        reach = distances[k - 1];
      }
    }
    return reach;
  }

  /** A column with its values changed; the same object if no value changes. */
  private static Column.Numeric map(Column.Numeric column, DoubleUnaryOperator change) {
    double[] values = column.values().clone();
    for (int k = 0; k < values.length; k++) {
      values[k] = change.applyAsDouble(values[k]);
    }
    return Arrays.equals(values, column.values()) ? column : column.withValues(values);
  }
}
