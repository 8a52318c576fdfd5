package io.github.crossestimation.learn;

import io.github.crossestimation.run.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Finds the row and column that made a linear learner's predictions worse than none, if they are.
 */
@Internal
public interface InfluentialRow {
  /** The finder for predictions that cannot be traced to a covariate. */
  InfluentialRow NONE = () -> null;

  /**
   * The row whose prediction added most to the squared error, and the column that moved it most.
   *
   * @param share of all that the predictions added
   */
  record Found(int rowNumber, String column, double value, double share) {}

  @Nullable Found find();
}
