package io.github.crossestimation.learn;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.run.Internal;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Predicts each arm's outcome for every row. Poor predictions cost precision, never validity,
 * provided that a row's predictions use no outcome from its own fold.
 *
 * <p>{@link CrossFitted} makes a learner from any regression, and does the holding out.
 */
public interface Learner {
  /** Predicts every row's outcome under each arm, using no outcome from that row's own fold. */
  Predictions predict(Experiment experiment, Folds folds, Context context);

  /** What results call this learner. */
  default String name() {
    return "custom";
  }

  /**
   * Whether the learner needs folds. One that keeps rows out of their own predictions by other
   * means does not.
   */
  default boolean usesFolds() {
    return true;
  }

  @Internal
  default Set<Trait> traits() {
    return Set.of();
  }

  @Internal
  default Splits splits(Experiment experiment) {
    return Splits.usual(experiment, traits());
  }

  /** Refuses, before any work, more encoded columns than it can fit. */
  @Internal
  default void requireFewEnough(int columns) {}

  /** A learner that is not linear, fitted to the rows that it predicts; null if it cannot be. */
  @Internal
  default @Nullable Learner inSampleForm() {
    return null;
  }

  /** What stands for this learner on a summary or without cross-fitting; null if nothing can. */
  @Internal
  default @Nullable LinearLearner linearForm() {
    return null;
  }

  /** No adjustment: the difference in means. */
  static Learner none() {
    return new NoAdjustment();
  }
}
