package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Folds;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Interval;
import io.github.crossestimation.infer.Target;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.trial.CheckedTrial;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an analysis is asked to do.
 *
 * @param foldCount {@link #BY_SIZE}, or that of the folds given
 * @param splits the caller's folds for each repeat; empty for random ones
 * @param keepsRows whether the findings are to hold each row's values
 */
public record Options(
    Learner learner,
    Contrast contrast,
    Interval interval,
    int foldCount,
    List<Folds> splits,
    int repeats,
    boolean crossFit,
    Target target,
    double level,
    long seed,
    boolean keepsRows) {
  /** Leaves a count to be chosen from the data. */
  public static final int BY_SIZE = 0;

  /** The first of the caller's splits, or null if there are none. */
  @Nullable Folds folds() {
    return splits.isEmpty() ? null : splits.get(0);
  }

  /** A copy whose given folds are those of the rows that count. */
  Options forRowsOf(CheckedTrial trial) {
    if (splits.size() > 1 && repeats != BY_SIZE && repeats != splits.size()) {
      throw new IllegalArgumentException(
          "folds has "
              + splits.size()
              + " splits, but repeats is "
              + repeats
              + ". Leave repeats out.");
    }
    return splits.isEmpty() ? this : withSplits(splits.stream().map(trial::pick).toList());
  }

  /** A copy with only one repeat's split. */
  Options forRepeat(int repeat) {
    return splits.size() > 1 ? withSplits(List.of(splits.get(repeat))) : this;
  }

  /** A copy whose folds are left to be chosen from the data. */
  Options withAnyFolds() {
    return withSplits(List.of());
  }

  private Options withSplits(List<Folds> others) {
    int count = others.isEmpty() ? BY_SIZE : others.get(0).count();
    return new Options(
        learner, contrast, interval, count, others, repeats, crossFit, target, level, seed,
        keepsRows);
  }
}
