package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;

/**
 * One effect's test of any null value, and the interval that inverts it. Values are on the scale of
 * the test.
 */
@Internal
public interface Pivot {
  /** What an R result calls it. */
  String method();

  /** The degrees of freedom of its interval. */
  double df();

  /** Positive if the estimate is above the null value; NaN if there is no test. */
  double statistic(double nullValue);

  /** The lower limit for a side of -1, and the upper for 1, at a critical value. */
  double limit(int side, double critical);

  /** The degrees of freedom of the test of a null value. */
  default double testDf(double nullValue) {
    return df();
  }

  /** The statistic for a test that must also establish the effect's side of the null value. */
  default double directedStatistic(double nullValue) {
    return statistic(nullValue);
  }

  /** Whether the joint covariance describes its statistic's correlation with others'. */
  default boolean followsCovariance() {
    return false;
  }

  /** What a Wald test of several effects should multiply this one's standard error by. */
  default double widening() {
    return 1;
  }

  /** Whether the data bound the effect well enough for a standard error to mean anything. */
  default boolean hasStandardError() {
    return true;
  }
}
