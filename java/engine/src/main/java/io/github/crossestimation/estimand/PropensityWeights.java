package io.github.crossestimation.estimand;

import org.jspecify.annotations.Nullable;

/**
 * Fits a model of who is seen, for the kinds of outcome whose columns depend on the arms'
 * distributions.
 */
public interface PropensityWeights {
  /** For rows that all have the outcome. */
  PropensityWeights NONE = () -> null;

  /** One over each row's chance of being seen, and 0 if it was not; null if all were. */
  double @Nullable [] get();
}
