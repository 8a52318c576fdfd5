package io.github.crossestimation.products;

/** What is subtracted from each arm's covariates and outcome before a fit. */
public enum Centring {
  /** The mean of the row's own fold, as in the paper's cross-validated cross-estimation. */
  WITHIN_FOLDS,
  /** The mean of the training rows: an intercept. */
  ACROSS_FOLDS,
  NONE
}
