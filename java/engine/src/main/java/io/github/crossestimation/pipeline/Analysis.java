package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.Notes;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import io.github.crossestimation.scores.Measurements;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes one outcome through its fits to joint means, a repeat at a time. */
final class Analysis {
  private final List<String> outcomes;
  private final int outcome;
  private final Source source;
  private final Options options;
  private final Notes notes = new Notes();
  private final TrialDescription trial;
  private final Report report;
  private Learner learner = Learner.none();
  private @Nullable LinearLearner plugIn;
  private int folds;
  private int repeats;

  Analysis(Input input, int outcome, Source source, Options options) {
    outcomes = input.outcomes();
    this.outcome = outcome;
    this.source = source;
    this.options = options;
    trial = source.inspect(options.learner(), notes);
    report = new Report(input, outcomes.get(outcome), options, trial, source, notes);
    if (report.canAdjust(options.learner())) {
      plan();
    }
    Source unlearnt = source.withoutLearner();
    if (repeats == 0 && unlearnt != null) {
      report.addUnlearnt(slice -> JointMeans.of(unlearnt.unadjusted(slice)));
    }
  }

  /** 0 if there is no adjustment. */
  int repeats() {
    return repeats;
  }

  Fit fit(Context stage) {
    return named(
        () ->
            plugIn != null
                ? source.plugIn(plugIn, folds, options, stage)
                : source.crossFit(learner, folds, options, stage));
  }

  /** Unlike fitting, this may run beside other outcomes'. */
  void add(Fit fit) {
    named(
        () -> {
          Measurements whole = fit.ofSlice(Slice.WHOLE);
          boolean spent = plugIn != null || Vectors.sum(fit.slopesSpent()) > 0;
          double[] factors =
              spent
                  ? PlugInVariance.factors(whole.layout(), fit.slopesSpent(), trial.arms(), notes)
                  : forFewClusters(whole.layout());
          report.add(
              fit,
              whole,
              slice -> means(slice == Slice.WHOLE ? whole : fit.ofSlice(slice), factors));
          return fit;
        });
  }

  List<SliceResult> finish(Workers workers) {
    return named(() -> report.finish(learner, folds, workers.kernel().ran()));
  }

  private <T> T named(Supplier<T> work) {
    return Pipeline.naming(outcomes, outcome, work);
  }

  /** By arm, about what CR3 is to CR2; null if the learner needs no such allowance. */
  private double @Nullable [] forFewClusters(Layout layout) {
    if (!layout.isClustered() || !learner.traits().contains(Trait.MINIMIZES_VARIANCE)) {
      return null;
    }
    return IntStream.range(0, trial.arms().size())
        .mapToDouble(arm -> 1 + 1 / Math.max(1, layout.df(arm)))
        .toArray();
  }

  private void plan() {
    Learner asked = options.learner();
    Learner inSample = options.crossFit() ? null : asked.inSampleForm();
    boolean pluggedIn =
        !options.crossFit() && inSample == null && !asked.traits().contains(Trait.FITTED_ELSEWHERE);
    LinearLearner linear = pluggedIn || !source.hasRows() ? linearForm() : null;
    Learner chosen = linear != null ? linear : inSample != null ? inSample : asked;
    boolean needsFolds =
        chosen.usesFolds() && !(pluggedIn && chosen.traits().contains(Trait.UNTUNED));
    int count = needsFolds ? source.foldCount(chosen, options, notes) : 0;
    if (needsFolds && count < 2) {
      return;
    }
    if (!needsFolds && options.foldCount() != Options.BY_SIZE) {
      notes.note("This fit uses no folds, so those asked for were ignored.");
    }
    learner = chosen;
    plugIn = pluggedIn ? linear : null;
    folds = count;
    repeats =
        options.repeats() != Options.BY_SIZE
            ? options.repeats()
            : options.crossFit() ? source.repeats(learner, options) : 1;
  }

  /** Refuses a learner whose predictions of its own rows would make the interval wrong. */
  private LinearLearner linearForm() {
    Learner asked = options.learner();
    LinearLearner linear = asked.linearForm();
    if (linear == null) {
      throw new IllegalArgumentException(
          "The learner \""
              + asked.name()
              + "\" must be cross-fitted, or it would fit its own rows' noise. Without"
              + " cross-fitting use \"ols\", \"lasso\", \"ridge\", \"stepwise\" or \"logistic\".");
    }
    if (!options.crossFit() && !linear.name().equals(asked.name())) {
      notes.note("Without cross-fitting, the default learner is \"" + linear.name() + "\".");
    }
    return linear;
  }

  /** {@code factors} allow, in each arm's variance, for slopes that were fitted to its own rows. */
  private JointMeans means(Measurements data, double @Nullable [] factors) {
    JointMeans means = JointMeans.of(data);
    if (factors == null) {
      return means;
    }
    if (plugIn == null) {
      return means.widened(factors);
    }
    // Arm means and ratios also feel the sampling of the covariates, which residuals do not show.
    return means.withCovarianceOf(
        JointMeans.of(data.residuals())
            .widened(factors)
            .withCommonError(JointMeans.of(data.averagePrediction())));
  }
}
