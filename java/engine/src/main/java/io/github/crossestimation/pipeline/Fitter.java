package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.learn.Context;
import org.jspecify.annotations.Nullable;

/** Fits a learner to one outcome's columns on a cohort's rows. */
sealed interface Fitter permits RowColumns, AipwFitter {
  /** What the learner is given, by which the folds are dealt. */
  Experiment experiment();

  /** The rows that lack the outcome; null unless those are modelled, and could be shifted. */
  @Nullable MissingRows missingRows();

  Fit fit(FitPlan plan, Options options, Context context);

  /**
   * The columns with no predictions, or null if they are complete only once a learner is fitted.
   */
  @Nullable RowFit withoutLearner(FitPlan plan);
}
