package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.Notes;
import io.github.crossestimation.estimand.Estimand;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.scores.Measurements;
import org.jspecify.annotations.Nullable;

/** One outcome of a trial, as rows or as a summary. Nothing after it knows which. */
public abstract sealed class Source
    permits RowSource, ModelledSource, DropoutSource, SummarySource {
  /** Refuses a trial that cannot be analysed, and notes what is odd in one that can. */
  abstract TrialDescription inspect(Learner learner, Notes notes);

  /** The outcome by block and arm in one of the trial's slices. Throws if too few there have it. */
  abstract Measurements unadjusted(int slice);

  /** What the means of {@link #unadjusted} give. */
  abstract Estimand estimand(int slice);

  /** What the means of its fits give. */
  Estimand fittedEstimand(int slice) {
    return estimand(slice);
  }

  /** Null unless missing outcomes are modelled even where no learner is fitted. */
  @Nullable Source withoutLearner() {
    return null;
  }

  /** False if only linear learners can be fitted. */
  boolean hasRows() {
    return true;
  }

  /** Below 2 if the trial cannot be split. */
  abstract int foldCount(Learner learner, Options options, Notes notes);

  /** How many splits to average over, where the user has not said. */
  abstract int repeats(Learner learner, Options options);

  /** Held-out predictions on that many folds, or by other means if there is one fold. */
  abstract Fit crossFit(Learner learner, int folds, Options options, Context context);

  /** Slopes fitted to all rows. The folds serve only to tune them. */
  abstract Fit plugIn(LinearLearner learner, int folds, Options options, Context context);
}
