package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import java.util.function.DoublePredicate;

/**
 * The score test and interval of Miettinen and Nurminen (1985), for any contrast of rates. Its
 * variance is that of the likeliest rates with the value being tested, so an arm with no events
 * still has one. Those rates are found through the constraint's Lagrange multiplier.
 *
 * @param sizes the effective units behind each rate
 * @param inflation what the binomial variance is multiplied by
 * @param span the outcome's larger value less its smaller
 * @param df infinite, unless the inflation is estimated from few clusters
 */
@Internal
public record ScoreInterval(
    double[] rates, double[] sizes, double[] weights, double inflation, double span, double df) {
  private static final double LARGEST_MULTIPLIER = 1e18;

  /** For a contrast of 0. */
  double statistic() {
    double side = Math.signum(estimate());
    double multiplier = side * first(size -> side * contrastAt(side * size) <= 0);
    return side * Math.sqrt(chiSquared(multiplier));
  }

  /** The lower limit for a side of -1, and the upper for 1. */
  double limit(int side, double quantile) {
    return span
        * contrastAt(-side * first(size -> chiSquared(-side * size) >= quantile * quantile));
  }

  private double estimate() {
    return Vectors.dot(weights, rates);
  }

  /** Pearson's, which at the restricted maximum has this short form. */
  private double chiSquared(double multiplier) {
    return Math.max(0, multiplier * (estimate() - contrastAt(multiplier)) / inflation);
  }

  /** Each restricted rate p solves {@code rate - p = a p (1 - p)}. */
  private double contrastAt(double multiplier) {
    double sum = 0;
    for (int arm = 0; arm < rates.length; arm++) {
      double a = multiplier * weights[arm] / sizes[arm];
      double root = Math.sqrt(Math.max(0, (1 + a) * (1 + a) - 4 * a * rates[arm]));
      sum += weights[arm] * (a > -1 ? 2 * rates[arm] / (1 + a + root) : (1 + a - root) / (2 * a));
    }
    return sum;
  }

  /** The least size of the multiplier from which a condition holds, by bisection. */
  private static double first(DoublePredicate holds) {
    double low = 0;
    double high = 1;
    while (!holds.test(high) && high < LARGEST_MULTIPLIER) {
      low = high;
      high *= 2;
    }
    for (int step = 0; step < 60; step++) {
      double middle = (low + high) / 2;
      if (holds.test(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }
}
