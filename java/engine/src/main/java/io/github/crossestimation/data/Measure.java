package io.github.crossestimation.data;

import io.github.crossestimation.run.Internal;

/** What is made of an outcome's means, and of those of its divisor. */
@Internal
public enum Measure {
  /** There is no divisor. */
  MEAN,
  /** Each arm's mean over its divisor's. */
  RATIO,
  /** The effect on the outcome over the effect on the divisor, which is the take-up. */
  COMPLIERS
}
