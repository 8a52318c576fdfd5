package io.github.crossestimation.pipeline;

import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.trial.Notes;
import org.jspecify.annotations.Nullable;

/** One outcome of a trial, as rows or as a summary. Nothing after it knows which. */
public abstract sealed class Source permits RowSource, SummarySource {
  /** Refuses an outcome that cannot be analysed, and notes what is odd in one that can. */
  abstract TrialDescription describe(Learner learner, Notes notes);

  /** The outcome by block and arm in one of the trial's slices. Throws if too few there have it. */
  abstract Observed unadjusted(int slice);

  /** Whether there are rows. Without them only linear learners can be fitted. */
  abstract boolean hasRows();

  /** The number of folds, which is below 2 if the trial cannot be split. */
  abstract int foldCount(Learner learner, Options options, Notes notes);

  /** How many splits to average over, where the user has not said. */
  abstract int repeats(Learner learner, Options options);

  /** Fits the plan's learner on one split. */
  abstract Fit fit(FitPlan plan, Options options, Context context);

  /** The columns with no predictions, if missing outcomes are modelled even then; or null. */
  @Nullable Fit withoutLearner(FitPlan plan) {
    return null;
  }

  /** The rows of an outcome that nothing was fitted to. */
  FittedRows unadjustedRows() {
    throw new IllegalStateException("A summary has no rows.");
  }
}
