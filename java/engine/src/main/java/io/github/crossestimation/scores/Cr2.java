package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.Vectors;

/**
 * The bias-reduced cluster-robust variance, CR2, of Bell and McCaffrey (2002), for a cell's mean.
 * It is the sum over units of their squared, adjusted residuals. Where each unit is one row of
 * weight 1, that is the sample variance over n. Clusters of weighted rows need {@link WeightedCr2}.
 */
final class Cr2 {
  private Cr2() {}

  /**
   * A unit's weighted residual, over the cell's weight and over the root of one less the unit's
   * leverage, which is its share of that weight.
   */
  static double adjust(double residual, double unitWeight, double cellWeight) {
    double divisor = cellWeight * (cellWeight - unitWeight);
    return divisor > 0 ? residual / Math.sqrt(divisor) : 0;
  }

  /**
   * tr(M)^2 / tr(M^2), where the variance is the quadratic form M in independent errors. For two or
   * more clusters; if they are of equal size, this is their number less one.
   */
  static double degreesOfFreedom(double[] unitWeights) {
    double cellWeight = Vectors.sum(unitWeights);
    double earlier = 0;
    double traceOfSquare = 0;
    for (double weight : unitWeights) {
      double leverage = weight / cellWeight;
      double term = leverage * leverage / (1 - leverage);
      traceOfSquare += leverage * leverage + 2 * term * earlier;
      earlier += term;
    }
    return 1 / traceOfSquare;
  }
}
