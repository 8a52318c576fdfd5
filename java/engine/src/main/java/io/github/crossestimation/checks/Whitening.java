package io.github.crossestimation.checks;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.Arrays;
import org.apache.commons.math3.special.Gamma;

/** Makes the scores of correlated columns independent, without those that the others span. */
final class Whitening {
  private final Cholesky factor = new Cholesky(1e-8);
  private int[] independent = {};

  /** The covariance of two columns, up to a factor. */
  interface Covariance {
    double of(int column, int other);
  }

  Whitening(int columns, Covariance covariance) {
    for (int j = 0; j < columns; j++) {
      int column = j;
      double[] entries =
          Arrays.stream(independent)
              .mapToDouble(
                  k ->
                      covariance.of(column, k)
                          / Math.sqrt(covariance.of(column, column))
                          / Math.sqrt(covariance.of(k, k)))
              .toArray();
      if (factor.append(entries, 1, 0, 0)) {
        independent = Arrays.copyOf(independent, independent.length + 1);
        independent[independent.length - 1] = j;
      }
    }
  }

  double[] apply(double[] scores) {
    double[] white = PlainArrays.pick(scores, independent);
    factor.substituteForward(white);
    return white;
  }

  /** The p-value of the omnibus statistic, from chi-squared. */
  double pValue(double statistic, int arms) {
    return Gamma.regularizedGammaQ(independent.length * (arms - 1) / 2.0, statistic / 2);
  }
}
