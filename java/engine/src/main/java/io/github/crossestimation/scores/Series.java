package io.github.crossestimation.scores;

/** What a set of arm means is of. */
public enum Series {
  OUTCOME,
  /** A ratio's denominator, or the take-up. */
  DIVISOR
}
