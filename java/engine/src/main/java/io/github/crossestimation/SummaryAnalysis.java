package io.github.crossestimation;

import io.github.crossestimation.data.Leaks;
import io.github.crossestimation.data.Moments;
import io.github.crossestimation.data.PartStatistics;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.infer.ArmMeans;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Stratum;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.learn.LinearFit;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Stack;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Runs one analysis of a summary, with the same learners and formulas as for rows. */
final class SummaryAnalysis {
  private final CrossEstimation options;
  private final TrialMoments.Encoded summary;
  private final Workers workers;
  private final int arms;
  private final int width;

  /** Each arm's moments over all folds. */
  private final Moments[] wholeArms;

  /** Each column's mean in the control arm. */
  private final double[] origin;

  SummaryAnalysis(CrossEstimation options, TrialMoments.Encoded summary, Workers workers) {
    this.options = options;
    this.summary = summary;
    this.workers = workers;
    options.requireFitForSummary();
    arms = summary.arms().size();
    width = summary.names().size() + 1;
    wholeArms = new Moments[arms];
    for (int arm = 0; arm < arms; arm++) {
      wholeArms[arm] = new Moments(width);
      for (Moments cell : summary.cells()[arm]) {
        wholeArms[arm].merge(cell, true);
      }
      if (wholeArms[arm].rows() < 2) {
        throw new IllegalArgumentException(
            "Arm \""
                + summary.arms().get(arm)
                + "\" has only one unit, but a variance needs at least two.");
      }
    }
    origin = IntStream.range(0, width).mapToDouble(wholeArms[0]::mean).toArray();
  }

  Estimate run() {
    Leaks.refuse(wholeArms, summary.names());
    long[] rows = Arrays.stream(wholeArms).mapToLong(Moments::rows).toArray();
    Report report =
        new Report(
            options,
            new Report.Trial(
                "simple",
                summary.arms(),
                rows,
                rows,
                pooled(new double[arms][width - 1]),
                summary.smallestOutcome(),
                summary.largestOutcome(),
                summary.covariates(),
                summary.names(),
                PartStatistics.of(summary.cells())));
    Learner learner = Stack.isAutomatic(options.learner) ? Lasso.joint() : options.learner;
    if (report.canAdjust(learner)) {
      Heap.require(
          4 * Moments.bytes(width, arms * (folds() + 1)),
          "A fit on a summary of " + (width - 1) + " columns");
      if (options.crossFit) {
        addCrossFitted((LinearLearner) learner, report);
      } else {
        addPlugIn(options.plugInLearner(learner), report);
      }
    }
    return report.finish(learner, folds());
  }

  private void addCrossFitted(LinearLearner learner, Report report) {
    requireFilledFolds();
    LinearFit fit = learner.fit(LinearData.of(summary, true), workers);
    double[][][] slopes = fit.withoutFold();
    List<Stratum> strata = new ArrayList<>();
    double[] explained = new double[arms];
    for (int fold = 0; fold < folds(); fold++) {
      Moments[] cells = new Moments[arms];
      for (int arm = 0; arm < arms; arm++) {
        cells[arm] = summary.cells()[arm][fold];
        explained[arm] += explainedShare(cells[arm], slopes[fold][arm], arm);
      }
      strata.add(Stratum.ofMoments(cells, slopes[fold], origin));
    }
    report.add(ArmMeans.of(strata, origin[width - 1]), explained, fit.diagnostics(), List.of());
  }

  private void addPlugIn(LinearLearner learner, Report report) {
    LinearFit fit = learner.fit(LinearData.of(summary, false), workers);
    double[] explained =
        IntStream.range(0, arms)
            .mapToDouble(arm -> explainedShare(wholeArms[arm], fit.onAllFolds()[arm], arm))
            .toArray();
    ArmMeans ofResiduals =
        pooled(new double[arms][width - 1])
            .scaled(Arrays.stream(explained).map(share -> Math.max(0, 1 - share)).toArray());
    double[] freedom = Arrays.stream(wholeArms).mapToDouble(arm -> arm.weight() - 1).toArray();
    double rows = Vectors.sum(freedom) + arms;
    double[] common = Arrays.copyOf(Vectors.average(fit.onAllFolds()), width);
    ArmMeans variance =
        new PlugInVariance(freedom, fit.slopeCounts())
            .allowForSlopes(ofResiduals, report.notes)
            .withCommonVariance(
                arm ->
                    wholeArms[arm].sumOfProducts(common, common)
                        / freedom[arm]
                        * wholeArms[arm].weight()
                        / (rows * rows));
    report.add(
        pooled(fit.onAllFolds()).withCovarianceOf(variance),
        explained,
        fit.diagnostics(),
        List.of());
  }

  private ArmMeans pooled(double[][] slopes) {
    return ArmMeans.of(List.of(Stratum.ofMoments(wholeArms, slopes, origin)), origin[width - 1]);
  }

  /** The share of an arm's sum of squares that slopes take off some of its rows. */
  private double explainedShare(Moments rows, double[] slopes, int arm) {
    double[] residual = Arrays.copyOf(slopes, width);
    residual[width - 1] = -1;
    double total = wholeArms[arm].scatter(width - 1, width - 1);
    return total > 0
        ? (rows.scatter(width - 1, width - 1) - rows.sumOfProducts(residual, residual)) / total
        : 0;
  }

  private int folds() {
    return summary.cells()[0].length;
  }

  private void requireFilledFolds() {
    for (int arm = 0; arm < arms; arm++) {
      if (Arrays.stream(summary.cells()[arm]).anyMatch(cell -> cell.rows() < 2)) {
        throw new IllegalArgumentException(
            "Arm \""
                + summary.arms().get(arm)
                + "\", with "
                + wholeArms[arm].rows()
                + " rows, has fewer than two in one of the summary's "
                + folds()
                + " folds. Check that each unit has an id of its own, and summarise with fewer"
                + " folds or analyse the rows in memory.");
      }
    }
  }
}
