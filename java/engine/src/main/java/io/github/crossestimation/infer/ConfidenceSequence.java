package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;

/**
 * The asymptotic confidence sequence of Waudby-Smith, Arbour, Sinha, Kennedy and Ramdas (2024): the
 * intervals of all looks hold together, however many there are and whenever the trial stops. It has
 * Student's form (Lindon, Ham, Tingley and Bojinov 2022), which allows for a variance estimated
 * from few units, and otherwise is the same.
 */
@Internal
public final class ConfidenceSequence {
  private ConfidenceSequence() {}

  /**
   * The standard errors to either side of an estimate; infinite if it is too early to say anything.
   *
   * @param progress the rows so far, over those at which the interval is to be narrowest
   */
  public static double multiplier(double progress, double df, double level) {
    double logAlpha = Math.log(1 - Require.fraction("The level", level));
    // The paper's t rho^2, with its choice of rho for the planned size.
    double mixing = progress * (-2 * logAlpha + Math.log(1 - 2 * logAlpha));
    double lessOne = Math.expm1((2 * logAlpha - Math.log1p(mixing)) / (df + 1));
    return Math.sqrt(-df * lessOne / Math.max(0, lessOne + mixing / (1 + mixing)));
  }
}
