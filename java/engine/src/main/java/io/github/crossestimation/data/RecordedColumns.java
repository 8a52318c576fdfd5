package io.github.crossestimation.data;

import io.github.crossestimation.estimand.CumulativeIncidence;
import io.github.crossestimation.run.BadRow;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;

/** Checks and copies the columns that an outcome is recorded in. NaN is a missing value in each. */
@Internal
public final class RecordedColumns {
  private RecordedColumns() {}

  /** A copy, which may have missing values but no infinite ones. */
  public static double[] numbers(String called, double[] values) {
    double largest = 0;
    for (int row = 0; row < values.length; row++) {
      if (Double.isInfinite(values[row])) {
        throw BadRow.infinite(called, row);
      }
      largest = Math.abs(values[row]) > largest ? Math.abs(values[row]) : largest;
    }
    Require.squarable(called, largest);
    return Rounding.removed(values.clone());
  }

  /** A copy of a column that is 1 where an event came, and 0 where follow-up ended. */
  static double[] events(String name, double[] event) {
    for (double value : event) {
      if (value != 0 && value != 1 && !Double.isNaN(value)) {
        throw new IllegalArgumentException(
            "The event of `" + name + "` must be 0 or 1, but holds " + value + ".");
      }
    }
    return event.clone();
  }

  /** Codes that tell the event which is counted from the others, and from the end of follow-up. */
  static double[] causes(String name, double[] cause, int event) {
    double[] codes = new double[cause.length];
    for (int row = 0; row < codes.length; row++) {
      double own = cause[row];
      if (own < 0 || Double.isInfinite(own) || own > Math.floor(own)) {
        throw new IllegalArgumentException(
            "The cause of `"
                + name
                + "` must be 0 or a positive whole number, but holds "
                + own
                + ".");
      }
      codes[row] = own == event ? CumulativeIncidence.COUNTED : own > 0 ? -1 : own;
    }
    return codes;
  }
}
