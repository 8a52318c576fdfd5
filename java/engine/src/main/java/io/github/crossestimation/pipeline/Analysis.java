package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.infer.Estimate;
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
import java.util.stream.IntStream;

/** Takes a source through its fits to joint means, and has them written up. */
public final class Analysis {
  /** With no more degrees of freedom than this in an arm, no interval always holds its level. */
  private static final int TOO_LITTLE_FREEDOM = 4;

  private final Source source;
  private final Options options;
  private final Notes notes = new Notes();
  private final Trial trial;
  private final Report report;

  private Analysis(Source source, Options options) {
    this.source = source;
    this.options = options;
    trial = source.inspect(options.learner(), notes);
    Measurements unadjusted = source.unadjusted();
    report = new Report(options, trial, JointMeans.of(unadjusted).compact(), notes);
    noteThinArms(unadjusted.layout());
  }

  public static Estimate run(Source source, Options options, Workers workers) {
    return new Analysis(source, options).run(Context.of(options.seed(), workers));
  }

  private Estimate run(Context context) {
    if (!report.canAdjust(options.learner())) {
      return report.finish(Learner.none(), 0);
    }
    Learner inSample = options.crossFit() ? null : options.learner().inSampleForm();
    boolean plugIn =
        !options.crossFit()
            && inSample == null
            && !options.learner().traits().contains(Trait.FITTED_ELSEWHERE);
    LinearLearner linear = plugIn || !source.hasRows() ? linearForm() : null;
    Learner learner = linear != null ? linear : inSample != null ? inSample : options.learner();
    boolean needsFolds =
        learner.usesFolds() && !(plugIn && learner.traits().contains(Trait.UNTUNED));
    int folds = needsFolds ? source.foldCount(learner, options, notes) : 0;
    if (needsFolds && folds < 2) {
      return report.finish(Learner.none(), 0);
    }
    if (!needsFolds && options.foldCount() != Options.BY_SIZE) {
      notes.notes.add("This fit uses no folds, so those asked for were ignored.");
    }
    int repeats = repeats(learner);
    for (int repeat = 0; repeat < repeats; repeat++) {
      Context stage = context.stage(repeat, repeats);
      if (plugIn && linear != null) {
        Fit fit = source.plugIn(linear, folds, options, stage);
        report.add(fit, plugInMeans(fit));
      } else {
        Fit fit = source.crossFit(learner, folds, options, stage);
        report.add(fit, crossFittedMeans(fit));
      }
    }
    return report.finish(learner, folds);
  }

  private void noteThinArms(Layout layout) {
    List<String> thin =
        IntStream.range(0, trial.arms().size())
            .filter(arm -> layout.spareUnits(arm) <= TOO_LITTLE_FREEDOM)
            .mapToObj(trial.arms()::get)
            .toList();
    if (!thin.isEmpty()) {
      notes.notes.add(
          Labels.armsHave(thin)
              + " too few "
              + trial.unitName()
              + "s to estimate a variance well, so the interval may be too short.");
    }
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
      notes.notes.add("Without cross-fitting, the default learner is \"" + linear.name() + "\".");
    }
    return linear;
  }

  private int repeats(Learner learner) {
    if (options.repeats() != Options.BY_SIZE) {
      return options.repeats();
    }
    return options.crossFit() ? source.repeats(learner, options) : 1;
  }

  private JointMeans crossFittedMeans(Fit fit) {
    Measurements data = fit.in(fit.strata());
    JointMeans means = JointMeans.of(data).compact();
    return Vectors.sum(fit.slopesSpent()) > 0 ? allowForSlopes(means, data, fit) : means;
  }

  /** Arm means and ratios also feel the sampling of the covariates, which residuals do not show. */
  private JointMeans plugInMeans(Fit fit) {
    Measurements data = fit.in(fit.strata());
    JointMeans ofResiduals = allowForSlopes(JointMeans.of(data.residuals()).compact(), data, fit);
    return JointMeans.of(data)
        .withCovarianceOf(
            ofResiduals.withCommonError(JointMeans.of(data.averagePrediction()).compact()));
  }

  private JointMeans allowForSlopes(JointMeans means, Measurements data, Fit fit) {
    return means.widened(
        PlugInVariance.factors(data.layout(), fit.slopesSpent(), trial.arms(), notes));
  }
}
