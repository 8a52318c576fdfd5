package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;

/**
 * A planned two-arm trial.
 *
 * @param units in both arms together
 * @param power of the two-sided test
 * @param limitingVariance the units times the estimate's variance
 */
public record Plan(
    double units, double effect, double power, double standardError, double limitingVariance) {
  @Internal
  public Plan {}
}
