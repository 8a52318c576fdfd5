package io.github.crossestimation;

import io.github.crossestimation.checks.Leaks;
import io.github.crossestimation.checks.Notes;
import io.github.crossestimation.checks.Overfit;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.infer.DeltaMethod;
import io.github.crossestimation.infer.Inference;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.Scale;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Forest;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.pipeline.Fit;
import io.github.crossestimation.pipeline.RowSource;
import io.github.crossestimation.pipeline.Slice;
import io.github.crossestimation.pipeline.Strata;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.scores.CrossEstimator;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Pooling;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.apache.commons.math3.special.Erf;

/**
 * The two estimators of the paper's 2017 R package, with its conventions: two arms, a simple
 * design, folds pooled with equal weights, and normal intervals at 90%. Immutable.
 */
public final class ClassicEstimator {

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
    return estimate(experiment, lasso, folds, 0);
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
    return estimate(experiment, learner, Folds.single(requireSimple(experiment).rows()), seed);
  }

  private ClassicEstimate estimate(Experiment experiment, Learner learner, Folds folds, long seed) {
    List<String> warnings =
        new ArrayList<>(
            new Leaks(experiment.covariates(), experiment.design()).check(experiment.outcomes()));
    boolean constant = Descriptives.isConstant(experiment.outcomes());
    Learner usable =
        constant || experiment.covariates().features().size() == 0 ? Learner.none() : learner;
    Workers workers = Workers.of(threads, progress);
    RowSource source = RowSource.of(experiment, workers);
    Fit fit = source.crossFit(usable, folds, Context.of(seed, workers));
    JointMeans means = JointMeans.of(Pooling.equally(new CrossEstimator(fit.in(Strata.FOLDS))));
    Inference difference =
        DeltaMethod.infer(means, "", Scale.DIFFERENCE, Linearized.difference(means, 0, 1));
    double tau = difference.value();
    double variance = difference.variance();
    double half = Math.sqrt(2) * Erf.erfInv(level) * Math.sqrt(variance);
    warnings.addAll(fit.diagnostics().warnings());
    if (constant) {
      warnings.add(Notes.CONSTANT_OUTCOME);
    } else if (folds.count() > 1) {
      JointMeans plain = JointMeans.of(source.unadjusted(Slice.WHOLE));
      warnings.addAll(
          Overfit.warnings(
              variance / plain.variance(plain.againstControl(0, 1)),
              experiment.design().unitsInSmallestArm(),
              fit.influentialRow()));
    }
    return new ClassicEstimate(
        tau, variance, tau - half, tau + half, fit.diagnostics().notes(), warnings);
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
}
