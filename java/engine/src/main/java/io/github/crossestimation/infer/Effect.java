package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;

/**
 * One arm against the control, or another comparison that {@code arm} then names.
 *
 * @param standardError on the estimate's own scale; over the ratio, it is that of the log ratio
 * @param statistic for no effect, on the log scale for ratios; NaN if the variance is 0
 * @param pValue two-sided; NaN if the variance is 0
 */
public record Effect(
    String arm,
    double estimate,
    double standardError,
    double statistic,
    double degreesOfFreedom,
    double pValue,
    double low,
    double high) {
  @Internal
  public Effect {}

  Effect withPValue(double adjusted) {
    return new Effect(
        arm, estimate, standardError, statistic, degreesOfFreedom, adjusted, low, high);
  }
}
