package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.RadixSort;
import java.util.Arrays;

/** Rows in ascending order of a value, in one group for each run of tied values. */
final class Ties {
  /** Times this close, for their size, differ only by rounding. */
  static final double OF_TIMES = 1.5e-8;

  private Ties() {}

  static Groups of(double[] values, double tolerance) {
    int[] order = RadixSort.order(values);
    return runs(order, new int[] {0, order.length}, values, tolerance);
  }

  /** Stratum after stratum, with no run across two. */
  static Groups within(int[] stratumOfRow, double[] values, double tolerance) {
    int[] order = RadixSort.order(values);
    Groups strata = Groups.of(PlainArrays.pick(stratumOfRow, order), Groups.countOf(stratumOfRow));
    return runs(PlainArrays.pick(order, strata.order()), strata.starts(), values, tolerance);
  }

  private static Groups runs(int[] order, int[] strata, double[] values, double tolerance) {
    double[] sorted = PlainArrays.pick(values, order);
    int[] starts = new int[order.length + 1];
    int count = 0;
    for (int stratum = 0; stratum + 1 < strata.length; stratum++) {
      double tiedUpTo = Double.NEGATIVE_INFINITY;
      for (int place = strata[stratum]; place < strata[stratum + 1]; place++) {
        if (sorted[place] > tiedUpTo) {
          starts[count++] = place;
          tiedUpTo = sorted[place] * (1 + Math.copySign(tolerance, sorted[place]));
        }
      }
    }
    starts[count] = order.length;
    return new Groups(order, Arrays.copyOf(starts, count + 1));
  }
}
