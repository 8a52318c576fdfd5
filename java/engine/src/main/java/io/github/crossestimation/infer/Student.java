package io.github.crossestimation.infer;

import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Erf;

/** Student's t distribution, which with infinite degrees of freedom is the normal. */
final class Student {
  private Student() {}

  static double quantile(double probability, double freedom) {
    return Double.isInfinite(freedom)
        ? Math.sqrt(2) * Erf.erfInv(2 * probability - 1)
        : new TDistribution(null, freedom, 1e-13).inverseCumulativeProbability(probability);
  }

  /** Two-sided; NaN for a statistic that is. */
  static double pValue(double statistic, double freedom) {
    if (Double.isNaN(statistic)) {
      return statistic;
    }
    return Double.isInfinite(freedom)
        ? Erf.erfc(Math.abs(statistic) / Math.sqrt(2))
        : 2 * new TDistribution(null, freedom, 1e-13).cumulativeProbability(-Math.abs(statistic));
  }
}
