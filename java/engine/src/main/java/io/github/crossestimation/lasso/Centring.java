package io.github.crossestimation.lasso;

import io.github.crossestimation.run.Internal;

/** What is subtracted from each arm's covariates and outcome before a fit. */
@Internal
public enum Centring {
  /** The mean of the row's own fold, as in the paper's cross-validated cross-estimation. */
  WITHIN_FOLDS,
  /** The mean of the training rows: an intercept. */
  ACROSS_FOLDS,
  NONE
}
