package io.github.crossestimation;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Features;
import io.github.crossestimation.data.FoldDealer;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Leaks;
import io.github.crossestimation.data.PartStatistics;
import io.github.crossestimation.data.Parts;
import io.github.crossestimation.infer.ArmMeans;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.learn.Boosting;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.FixedCoefficients;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LeastSquares;
import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.learn.LinearFit;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.learn.Stack;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Runs one analysis of an experiment's rows. */
final class RowAnalysis {
  private static final int MOST_DEFAULT_REPEATS = 5;

  /** Default repeats are as many as keep rows times columns, over all of them, below this. */
  private static final double VALUES_FOR_ALL_REPEATS = 2.5e5;

  private static final int TINY_ARM = 5;

  private final CrossEstimation options;
  private final Experiment experiment;
  private final Design design;
  private final Workers workers;
  private final Context context;
  private final Report report;

  RowAnalysis(CrossEstimation options, Experiment experiment, Workers workers) {
    this.options = options;
    this.experiment = experiment;
    this.workers = workers;
    design = experiment.design();
    context = Context.of(options.seed, workers);
    report = new Report(options, describe(experiment, workers));
  }

  Estimate run() {
    Leaks.refuse(experiment);
    warnOfIncompleteBlocks();
    noteLonePair();
    Learner learner = options.learner;
    if (!report.canAdjust(learner)) {
      return report.finish(learner, 0);
    }
    boolean plugIn = !options.crossFit && !(learner instanceof FixedCoefficients);
    LinearLearner linear = plugIn ? options.plugInLearner(learner) : null;
    boolean needsFolds = learner.usesFolds() && !(plugIn && learner instanceof LeastSquares);
    int foldCount = needsFolds ? foldCount() : 1;
    if (needsFolds && foldCount < 2) {
      return report.finish(learner, 0);
    }
    if (!needsFolds && options.foldCount != CrossEstimation.BY_SIZE) {
      report.notes.add("This fit uses no folds, so those asked for were ignored.");
    }
    int repeats =
        options.repeats != CrossEstimation.BY_SIZE ? options.repeats : defaultRepeats(learner);
    for (int repeat = 0; repeat < repeats; repeat++) {
      Context stage = context.stage(repeat, repeats);
      Folds folds =
          !needsFolds
              ? Folds.single(design.rows())
              : options.folds != null
                  ? options.folds
                  : FoldDealer.deal(design, foldCount, Rng.derive(stage.seed(), -1));
      if (linear != null) {
        addPlugIn(linear, folds, workers.stage(repeat, repeats));
      } else {
        addCrossFitted(learner, folds, stage);
      }
    }
    return report.finish(learner, foldCount);
  }

  private void addCrossFitted(Learner learner, Folds folds, Context stage) {
    Predictions predictions = Predictions.from(learner, experiment, folds, stage);
    boolean foldsAreBlocks = predictions.byFold() && folds.canActAsBlocks(design);
    int[] strata = foldsAreBlocks ? folds.pieces(design) : design.blockOfRow();
    ArmMeans means = ArmMeans.of(experiment, predictions.byArm(), strata);
    if (learner instanceof FixedCoefficients fixed) {
      double[] slopes =
          IntStream.range(0, design.arms())
              .mapToDouble(
                  arm -> fixed.degreesOfFreedom() * design.unitsInArm(arm) / design.units())
              .toArray();
      means = PlugInVariance.of(design, slopes).allowForSlopes(means, report.notes);
    }
    List<ArmMeans> members =
        predictions.diagnostics().members().stream()
            .map(
                member ->
                    ArmMeans.of(experiment, member.predictions().byArm(), design.blockOfRow()))
            .toList();
    report.add(means, explained(predictions), predictions.diagnostics(), members);
  }

  /** Arm means and ratios also feel the sampling of the covariates, which residuals do not show. */
  private void addPlugIn(LinearLearner learner, Folds folds, Workers stage) {
    LinearFit fit = learner.fit(LinearData.plugIn(experiment, folds, stage), stage);
    Predictions predictions = fit.inSample(experiment, stage);
    double[] common = Vectors.average(predictions.byArm());
    ArmMeans ofCommon =
        ArmMeans.of(
            experiment.withOutcomes(common),
            Collections.nCopies(design.arms(), common).toArray(new double[0][]),
            design.blockOfRow());
    ArmMeans variance =
        PlugInVariance.of(design, fit.slopeCounts())
            .allowForSlopes(
                unadjusted(experiment.withOutcomes(residuals(predictions))), report.notes)
            .withCommonVariance(part -> ofCommon.parts().get(part).covariance()[0][0]);
    report.add(
        ArmMeans.of(experiment, predictions.byArm(), design.blockOfRow())
            .withCovarianceOf(variance),
        explained(predictions),
        fit.diagnostics(),
        List.of());
  }

  /** Below 2 if the design cannot be split. */
  private int foldCount() {
    if (options.folds != null) {
      options.folds.requireFit(design);
    }
    if (options.foldCount != CrossEstimation.BY_SIZE) {
      return options.foldCount;
    }
    boolean tiny = design.unitsInSmallestArm() <= TINY_ARM;
    // Least squares has no way to hold back on the two or three rows that a fold would leave it.
    int count =
        tiny && options.learner instanceof LeastSquares ? 0 : FoldDealer.defaultCount(design);
    if (tiny && !(count >= 2 && Stack.isAutomatic(options.learner))) {
      report.notes.add(ClassicEstimator.tinyArmNote(design, count));
    }
    return count;
  }

  /** A learner of the caller's own is not repeated unasked, since its cost is unknown. */
  private int defaultRepeats(Learner learner) {
    boolean cheap =
        learner instanceof LinearLearner
            || learner instanceof Boosting
            || Stack.isAutomatic(learner);
    if (!cheap || !options.crossFit || options.folds != null) {
      return 1;
    }
    double values = (double) design.rows() * experiment.covariates().features().size();
    return (int) Math.max(1, Math.min(MOST_DEFAULT_REPEATS, VALUES_FOR_ALL_REPEATS / values));
  }

  private double[] residuals(Predictions predictions) {
    double[] residuals = Vectors.centred(experiment.outcomes());
    for (int i = 0; i < residuals.length; i++) {
      residuals[i] -= predictions.value(experiment.arm(i), i);
    }
    return residuals;
  }

  /** For each arm, one less the variance of its residuals over that of its outcomes. */
  private double[] explained(Predictions predictions) {
    List<Column.Numeric> columns =
        List.of(new Column.Dense(experiment.outcomes()), new Column.Dense(residuals(predictions)));
    PartStatistics statistics = PartStatistics.of(columns, byArm(design), workers);
    return IntStream.range(0, design.arms())
        .mapToObj(arm -> statistics.pool(arm, -1, false).squares())
        .mapToDouble(squares -> squares[0] > 0 ? 1 - squares[1] / squares[0] : 0)
        .toArray();
  }

  private void noteLonePair() {
    int[] pairs =
        IntStream.range(0, design.blocks())
            .filter(block -> design.isPairLike(block) && design.comparesArms(block))
            .limit(2)
            .toArray();
    if (pairs.length == 1) {
      report.notes.add(
          "Block \""
              + design.blockLabel(pairs[0])
              + "\" alone has a single "
              + design.unitName()
              + " in some arm, which is taken to vary as those of the other blocks do.");
    }
  }

  private void warnOfIncompleteBlocks() {
    for (int arm = 0; arm < design.arms(); arm++) {
      List<String> lacking = new ArrayList<>();
      for (int block = 0; block < design.blocks(); block++) {
        if (design.rowsIn(block, arm) == 0) {
          lacking.add(design.blockLabel(block));
        }
      }
      if (!lacking.isEmpty()) {
        report.warnings.add(
            "Left out of the contrasts that need arm \""
                + design.armLabels().get(arm)
                + "\", which "
                + (lacking.size() == 1 ? "it lacks: block " : "they lack: blocks ")
                + Labels.list(lacking)
                + (arm > 0 && design.arms() > 2
                    ? ". That arm's mean is then over other blocks than the control's; compare them"
                        + " through the effects."
                    : "."));
      }
    }
  }

  private static Report.Trial describe(Experiment experiment, Workers workers) {
    Design design = experiment.design();
    long[] rows = new long[design.arms()];
    long[] units = new long[design.arms()];
    for (int block = 0; block < design.blocks(); block++) {

      for (int arm = 0; design.comparesArms(block) && arm < rows.length; arm++) {
        rows[arm] += design.rowsIn(block, arm);
        units[arm] += design.unitsIn(block, arm);
      }
    }
    Features features = experiment.covariates().features();
    return new Report.Trial(
        designName(design),
        design.armLabels(),
        rows,
        units,
        unadjusted(experiment),
        Arrays.stream(experiment.outcomes()).min().orElseThrow(),
        Arrays.stream(experiment.outcomes()).max().orElseThrow(),
        experiment.covariates().names(),
        features.names(),
        PartStatistics.of(features.columns(), byArm(design), workers));
  }

  private static String designName(Design design) {
    if (!design.isBlocked()) {
      return design.isClustered() ? "clustered" : "simple";
    }
    if (IntStream.range(0, design.blocks()).allMatch(design::isPairLike)) {
      return design.isClustered() ? "pair-clustered" : "paired";
    }
    return design.isClustered() ? "block-clustered" : "blocked";
  }

  private static ArmMeans unadjusted(Experiment experiment) {
    return ArmMeans.of(
        experiment,
        new double[experiment.arms().size()][experiment.rows()],
        experiment.design().blockOfRow());
  }

  private static Parts byArm(Design design) {
    return new Parts(design.armOfRow(), design.arms(), new int[design.rows()], 1, null);
  }
}
