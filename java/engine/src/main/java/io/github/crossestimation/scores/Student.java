package io.github.crossestimation.scores;

import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Erf;

/** Student's t distribution, which with infinite degrees of freedom is the normal. */
public final class Student {
  private Student() {}

  public static double quantile(double probability, double df) {
    return Double.isInfinite(df)
        ? Math.sqrt(2) * Erf.erfInv(2 * probability - 1)
        : new TDistribution(null, df, 1e-13).inverseCumulativeProbability(probability);
  }

  /** The statistic that has the same p-value on other degrees of freedom, short of the far tail. */
  public static double matching(double statistic, double df, double otherDf) {
    double tail = df == otherDf ? 0 : pValue(statistic, df) / 2;
    return tail > 1e-15 ? Math.copySign(quantile(tail, otherDf), statistic) : statistic;
  }

  /** The two-sided p-value, or NaN if the statistic is NaN. */
  public static double pValue(double statistic, double df) {
    if (Double.isNaN(statistic)) {
      return statistic;
    }
    return Double.isInfinite(df)
        ? Erf.erfc(Math.abs(statistic) / Math.sqrt(2))
        : 2 * new TDistribution(null, df, 1e-13).cumulativeProbability(-Math.abs(statistic));
  }
}
