package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Folds;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Interval;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.trial.CheckedTrial;
import org.jspecify.annotations.Nullable;

/**
 * What an analysis is asked to do.
 *
 * @param foldCount {@link #BY_SIZE}, or that of the folds given
 * @param folds null for random ones
 */
public record Options(
    Learner learner,
    Contrast contrast,
    Interval interval,
    int foldCount,
    @Nullable Folds folds,
    int repeats,
    boolean crossFit,
    double level,
    long seed) {
  /** Leaves a count to be chosen from the data. */
  public static final int BY_SIZE = 0;

  /** A copy whose given folds are those of the rows that count. */
  Options forRowsOf(CheckedTrial trial) {
    if (folds == null) {
      return this;
    }
    Folds own = trial.pick(folds);
    return new Options(
        learner, contrast, interval, own.count(), own, repeats, crossFit, level, seed);
  }

  /** A copy whose folds are left to be chosen from the data. */
  Options withAnyFolds() {
    return new Options(learner, contrast, interval, BY_SIZE, null, repeats, crossFit, level, seed);
  }
}
