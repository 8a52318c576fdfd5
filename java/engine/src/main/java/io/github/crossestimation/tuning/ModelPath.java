package io.github.crossestimation.tuning;

import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.TrainingSet;
import org.jspecify.annotations.Nullable;

/** One training set's fits, from the simplest on. Steps are asked for in order. */
interface ModelPath {
  TrainingSet training();

  /** The fit at a step, on the data's own scale; null once the path on all the folds has ended. */
  @Nullable Coefficients at(int step);

  /** The mean squared error on the training rows at a step that has been reached. */
  default double trainingError(int step) {
    return Double.NaN;
  }

  default boolean hasEnded() {
    return false;
  }

  default boolean converged() {
    return true;
  }
}
