package io.github.crossestimation;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Leaks;
import io.github.crossestimation.infer.ArmMeans;
import io.github.crossestimation.infer.Stratum;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.Forest;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.apache.commons.math3.special.Erf;

/**
 * The two estimators of the paper's 2017 R package, with its conventions: two arms, a simple
 * design, folds pooled with equal weights, and normal intervals at 90%. Immutable.
 */
public final class ClassicEstimator {
  static final String CONSTANT_OUTCOME =
      "The outcome is constant, so there is no effect, no variance and no test.";

  private final double level;
  private final int threads;
  private final DoubleConsumer progress;

  private ClassicEstimator(double level, int threads, DoubleConsumer progress) {
    this.level = level;
    this.threads = threads;
    this.progress = progress;
  }

  public static ClassicEstimator withDefaults() {
    return new ClassicEstimator(0.9, Workers.cores(), fraction -> {});
  }

  public ClassicEstimator withConfidenceLevel(double value) {
    return new ClassicEstimator(Require.fraction("conf.level", value), threads, progress);
  }

  public ClassicEstimator withThreads(int count) {
    return new ClassicEstimator(level, Require.atLeast("threads", count, 1), progress);
  }

  /** Told roughly the share of the work done, from 0 to 1. */
  public ClassicEstimator withProgress(DoubleConsumer listener) {
    return new ClassicEstimator(level, threads, listener);
  }

  /**
   * R's {@code ate.glmnet}, whose default is {@code
   * Lasso.joint().withStandardize(false).withLambdaChoice(LambdaChoice.ONE_STANDARD_ERROR)}.
   */
  public ClassicEstimate lasso(Experiment experiment, Lasso lasso, Folds folds) {
    Design design = requireSimple(experiment);
    folds.requireFit(design);
    if (!folds.canActAsBlocks(design)) {
      throw new IllegalArgumentException(
          "Each of the "
              + folds.count()
              + " folds needs two units of each arm, and the smaller arm has "
              + design.unitsInSmallestArm()
              + " in all. Use fewer folds, with both arms in each.");
    }
    Predictions predictions = predict(lasso, experiment, folds, 0);
    double tau = 0;
    double variance = 0;
    for (Stratum fold :
        Stratum.ofRows(
            design, folds.ofRows(), Vectors.centred(experiment.outcomes()), predictions.byArm())) {
      ArmMeans means = ArmMeans.of(List.of(fold), 0);
      tau += means.difference(1) / folds.count();
      variance += means.varianceOfDifference(1) / folds.count() / folds.count();
    }
    return withInterval(experiment, tau, variance, predictions.diagnostics());
  }

  /** R's {@code ate.randomForest}. */
  public ClassicEstimate forest(Experiment experiment, Forest forest, long seed) {
    return withoutFolds(experiment, forest, seed);
  }

  /** The difference in means, for an arm too small to split. */
  public ClassicEstimate unadjusted(Experiment experiment) {
    return withoutFolds(experiment, Learner.none(), 0);
  }

  private ClassicEstimate withoutFolds(Experiment experiment, Learner learner, long seed) {
    Design design = requireSimple(experiment);
    Predictions predictions = predict(learner, experiment, Folds.single(design.rows()), seed);
    ArmMeans means = ArmMeans.of(experiment, predictions.byArm(), design.blockOfRow());
    return withInterval(
        experiment, means.difference(1), means.varianceOfDifference(1), predictions.diagnostics());
  }

  private Predictions predict(Learner learner, Experiment experiment, Folds folds, long seed) {
    Leaks.refuse(experiment);
    Learner usable =
        isConstant(experiment.outcomes()) || experiment.covariates().features().size() == 0
            ? Learner.none()
            : learner;
    return usable.predict(experiment, folds, Context.of(seed, Workers.of(threads, progress)));
  }

  private ClassicEstimate withInterval(
      Experiment experiment, double tau, double variance, Diagnostics diagnostics) {
    double half = Math.sqrt(2) * Erf.erfInv(level) * Math.sqrt(variance);
    return new ClassicEstimate(
        tau,
        variance,
        tau - half,
        tau + half,
        diagnostics.notes(),
        isConstant(experiment.outcomes()) ? List.of(CONSTANT_OUTCOME) : diagnostics.warnings());
  }

  private static boolean isConstant(double[] outcome) {
    for (double value : outcome) {
      if (value != outcome[0]) {
        return false;
      }
    }
    return true;
  }

  private static Design requireSimple(Experiment experiment) {
    Design design = experiment.design();
    if (design.arms() != 2 || design.isBlocked() || design.isClustered()) {
      throw new IllegalArgumentException(
          "The classic estimators take two arms, with no blocks or clusters. Use CrossEstimation"
              + " for this design.");
    }
    return design;
  }

  @Internal
  public static String tinyArmNote(Design design, int folds) {
    return "The smallest arm has only "
        + design.unitsInSmallestArm()
        + " "
        + design.unitName()
        + "s, so "
        + (folds < 2 ? "there is no adjustment." : "the adjustment uses " + folds + " folds.");
  }
}
