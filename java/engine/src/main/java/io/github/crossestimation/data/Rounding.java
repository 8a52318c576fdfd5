package io.github.crossestimation.data;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Makes one value of those that differ only by rounding error, as 0.1 + 0.2 and 0.3 do. In a column
 * of a few values that error would be all the variance there is, and would be tested as data.
 */
final class Rounding {
  /** Values this close, for their size, are one. Whole numbers are exact, and never changed. */
  private static final double NEAR = 1e-12;

  /** With more different fractions than this, a column has a variance of its own. */
  private static final int MOST_VALUES = 32;

  private static final MathContext SHORT_DECIMAL = new MathContext(8);

  private Rounding() {}

  /** The values without rounding error; the same array if there is nothing to change. */
  static double[] removed(double[] values) {
    double[] seen = new double[MOST_VALUES];
    int count = 0;
    for (double value : values) {
      if (isFraction(value) && placeOf(value, seen, count) == count) {
        if (count == MOST_VALUES) {
          return values;
        }
        seen[count++] = value;
      }
    }
    double[] distinct = Arrays.copyOf(seen, count);
    double[] meant = Arrays.stream(distinct).map(value -> meant(value, distinct)).toArray();
    return Arrays.equals(meant, distinct)
        ? values
        : Arrays.stream(values)
            .map(value -> isFraction(value) ? meant[placeOf(value, distinct, meant.length)] : value)
            .toArray();
  }

  /** A short decimal if one is near, so that all chunks agree; or else the first near value. */
  private static double meant(double value, double[] distinct) {
    double decimal = new BigDecimal(value).round(SHORT_DECIMAL).doubleValue();
    // On a level of billions, the twelfth digit may well be data.
    double near = Math.min(NEAR * Math.abs(value), Math.max(1e-9, 4 * Math.ulp(value)));
    return DoubleStream.concat(DoubleStream.of(decimal), Arrays.stream(distinct))
        .filter(other -> Math.abs(other - value) <= near)
        .findFirst()
        .orElse(value);
  }

  private static boolean isFraction(double value) {
    return Math.abs(value - Math.rint(value)) > 0;
  }

  private static int placeOf(double value, double[] seen, int count) {
    int place = 0;
    while (place < count && seen[place] != value) {
      place++;
    }
    return place;
  }
}
