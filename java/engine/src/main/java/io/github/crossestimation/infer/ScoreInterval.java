package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;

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
    double[] rates, double[] sizes, double[] weights, double inflation, double span, double df)
    implements Pivot {

  @Override
  public String method() {
    return "score";
  }

  @Override
  public double statistic(double nullValue) {
    double tested = nullValue / span;
    double side = Math.signum(estimate() - tested);
    double multiplier =
        side * Bisection.first(size -> side * (contrastAt(side * size) - tested) <= 0);
    return side * Math.sqrt(chiSquared(multiplier));
  }

  @Override
  public double limit(int side, double critical) {
    return span
        * contrastAt(
            -side * Bisection.first(size -> chiSquared(-side * size) >= critical * critical));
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
}
