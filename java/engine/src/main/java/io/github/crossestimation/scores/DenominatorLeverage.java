package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.PlainArrays;
import java.util.function.UnaryOperator;

/**
 * Allows for a few units holding much of a ratio's denominator. A unit's leverage is its share of
 * that, so those units' residuals are too small, and the variance rests on few of them. The squared
 * leverages add up to 1 / n plus the squared relative error of the mean denominator. That error
 * stands in for the largest leverages in a CR3 correction, so moments are enough.
 */
public final class DenominatorLeverage {
  /** Up to this relative standard error, the delta method needs no help. */
  private static final double HARMLESS = 0.12;

  /** Of the units' denominators: their squared coefficient of variation. */
  private static final double LEAST_SPREAD = 0.5;

  private static final double MOST = 0.8;

  private DenominatorLeverage() {}

  /** What widens any means of this ratio, judged from the unadjusted ones. */
  public static UnaryOperator<JointMeans> of(JointMeans unadjusted, Layout layout) {
    double[] factors = PlainArrays.filled(layout.arms, 1);
    double[] freedomShares = PlainArrays.filled(layout.arms, 1);
    boolean any = false;
    for (int arm = 0; arm < layout.arms; arm++) {
      int entry = unadjusted.keys().entry(Series.DIVISOR, arm);
      double variance = unadjusted.variance(new Gradient(new int[] {entry}, new double[] {1}));
      double error = Math.min(MOST, Math.sqrt(variance) / unadjusted.mean(entry));
      double spread = (1 + layout.freedom(arm)) * error * error;
      // A small trial's error is large too, but its units' leverages are still much alike.
      if (error > HARMLESS && spread > LEAST_SPREAD) {
        any = true;
        factors[arm] = 1 / (1 - error);
        freedomShares[arm] = 1 / (1 + spread);
      }
    }
    return any
        ? means -> means.inflated(factors).knownFrom(freedomShares)
        : UnaryOperator.identity();
  }
}
