package io.github.crossestimation.estimand;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Switches;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import java.util.function.UnaryOperator;

/**
 * Allows for a few units holding much of a ratio's denominator. A unit's leverage is its share of
 * that, so those units' residuals are too small, and the variance rests on few of them. The squared
 * leverages add up to 1 / n plus the squared relative error of the mean denominator. That error
 * stands in for the largest leverages in a CR3 correction, so moments are enough.
 */
final class RatioLeverage {
  private static final double MOST = 0.8;

  private RatioLeverage() {}

  /** What widens any means of this ratio, judged from the unadjusted ones. */
  static UnaryOperator<JointMeans> of(JointMeans unadjusted, Layout layout) {
    double[] factors = PlainArrays.filled(unadjusted.keys().arms(), 1);
    double[] dfShares = PlainArrays.filled(unadjusted.keys().arms(), 1);
    boolean any = false;
    for (int arm = 0; arm < unadjusted.keys().arms(); arm++) {
      int entry = unadjusted.keys().entry(Ratio.DENOMINATOR, arm);
      double variance = unadjusted.variance(Gradient.of(entry));
      double error = Math.min(MOST, Math.sqrt(variance) / unadjusted.mean(entry));
      double spread = (1 + layout.df(arm)) * error * error;
      // A small trial's error is large too, but its units' leverages are still much alike.
      if (error > Switches.DENOMINATOR_ERROR && spread > Switches.DENOMINATOR_SPREAD) {
        any = true;
        factors[arm] = 1 / (1 - error);
        dfShares[arm] = 1 / (1 + spread);
      }
    }
    return any ? means -> means.inflated(factors).withFewerDf(dfShares) : UnaryOperator.identity();
  }
}
