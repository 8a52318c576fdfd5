package io.github.crossestimation.lasso;

/** Which point of a cross-validation curve to use. */
public enum LambdaChoice {
  /** The least error. */
  MIN,
  /** The largest penalty whose error is within one standard error of the least. */
  ONE_STANDARD_ERROR
}
