package io.github.crossestimation.lasso;

/** The loss of an {@link ElasticNet}: glmnet's family. */
public enum LassoFamily {
  /** Squared error. */
  GAUSSIAN,

  /**
   * Logistic regression. The outcome is 0 or 1, or a share of events among trials whose number is
   * the row's weight.
   */
  BINOMIAL
}
