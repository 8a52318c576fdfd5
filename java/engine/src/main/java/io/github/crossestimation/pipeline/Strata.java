package io.github.crossestimation.pipeline;

/** What the rows are divided by, besides their arms. */
enum Strata {
  /** Nothing, and each row is a unit: for describing a fit, not for inference. */
  NONE,
  BLOCKS,

  /** Each fold's piece of each block, as in the paper's K-fold estimator. */
  FOLDS
}
