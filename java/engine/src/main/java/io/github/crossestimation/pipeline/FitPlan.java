package io.github.crossestimation.pipeline;

import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.trial.Notes;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The second stage: which learner is fitted, and on how many splits.
 *
 * @param plugIn the learner again, if it is fitted to all the rows; null if it is cross-fitted
 * @param folds below 2 if the learner holds rows out by other means, or holds none out
 * @param repeats 0 if there is no adjustment
 * @param slices those whose means are wanted
 */
record FitPlan(
    Learner learner, @Nullable LinearLearner plugIn, int folds, int repeats, List<Integer> slices) {
  static FitPlan of(Baseline baseline, Source source) {
    Options options = baseline.analysis().options();
    Notes notes = baseline.analysis().notes();
    FitPlan none = new FitPlan(Learner.none(), null, 0, 0, baseline.adjustableSlices());
    if (!canAdjust(baseline)) {
      return none;
    }
    Learner asked = options.learner();
    Learner inSample = options.crossFit() ? null : asked.inSampleForm();
    boolean pluggedIn =
        !options.crossFit() && inSample == null && !asked.traits().contains(Trait.FITTED_ELSEWHERE);
    LinearLearner linear = pluggedIn || !source.hasRows() ? linearForm(options, notes) : null;
    Learner chosen = linear != null ? linear : inSample != null ? inSample : asked;
    boolean needsFolds =
        chosen.usesFolds() && !(pluggedIn && chosen.traits().contains(Trait.UNTUNED));
    int folds = needsFolds ? source.foldCount(chosen, options, notes) : 0;
    if (needsFolds && folds < 2) {
      return none;
    }
    if (!needsFolds && options.foldCount() != Options.BY_SIZE) {
      notes.note("This fit uses no folds, so those asked for were ignored.");
    }
    int repeats =
        options.repeats() != Options.BY_SIZE
            ? options.repeats()
            : options.crossFit() ? source.repeats(chosen, options) : 1;
    return new FitPlan(chosen, pluggedIn ? linear : null, folds, repeats, none.slices);
  }

  /** The plan of one cross-fit, for the whole of some rows. */
  static FitPlan once(Learner learner, int folds) {
    return new FitPlan(learner, null, folds, 1, List.of(Slice.WHOLE));
  }

  /** Whether there is anything for a learner to do. It notes why not, if one was asked for. */
  private static boolean canAdjust(Baseline baseline) {
    Analysis analysis = baseline.analysis();
    Set<Trait> traits = analysis.options().learner().traits();
    boolean hasCovariates = !analysis.trial().balance().covariates().isEmpty();
    if (!hasCovariates
        && !traits.contains(Trait.NO_ADJUSTMENT)
        && !traits.contains(Trait.DEFAULT)) {
      analysis
          .notes()
          .note("There are no `covariates` to adjust for, so this is the unadjusted estimate.");
    }
    if ((traits.contains(Trait.NO_ADJUSTMENT) && !analysis.trial().modelsMissing())
        || !baseline.isAdjustable()) {
      return false;
    }
    if (baseline.balance().isEmpty() && hasCovariates) {
      analysis
          .notes()
          .note("No covariate varies within an arm, so this is the unadjusted estimate.");
    }
    return !baseline.balance().isEmpty();
  }

  /** Refuses a learner whose predictions of its own rows would make the interval wrong. */
  private static LinearLearner linearForm(Options options, Notes notes) {
    Learner asked = options.learner();
    LinearLearner linear = asked.linearForm();
    if (linear == null) {
      throw new IllegalArgumentException(
          "The learner \""
              + asked.name()
              + "\" must be cross-fitted, or it would fit its own rows' noise. Without"
              + " cross-fitting use LeastSquares.separate(), Lasso.joint(), Ridge.joint(),"
              + " Stepwise.withDefaults() or Logistic.withDefaults().");
    }
    if (!options.crossFit() && !linear.name().equals(asked.name())) {
      notes.note("Without cross-fitting, the default learner is \"" + linear.name() + "\".");
    }
    return linear;
  }
}
