package io.github.crossestimation.infer;

/** The test and the interval of a rate, or of the effect on compliers. */
public enum Interval {
  /** They take the variance at the value that is tested, and so hold with few events too. */
  SCORE,

  /** The t test and interval, from the estimate and its standard error. */
  WALD
}
