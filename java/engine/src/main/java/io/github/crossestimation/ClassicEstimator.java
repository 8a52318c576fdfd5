package io.github.crossestimation;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Interval;
import io.github.crossestimation.infer.Target;
import io.github.crossestimation.learn.Forest;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.pipeline.ClassicDifference;
import io.github.crossestimation.pipeline.Options;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.trial.Allocation;
import io.github.crossestimation.trial.Notes;
import io.github.crossestimation.trial.RowRules;
import io.github.crossestimation.trial.Trial;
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

  /** An estimator with 90% intervals, which uses every core. */
  public static ClassicEstimator withDefaults() {
    return new ClassicEstimator(0.9, Workers.cores(), fraction -> {});
  }

  /**
   * A copy whose intervals have this level, such as 0.95.
   *
   * @throws IllegalArgumentException unless the level lies strictly between 0 and 1
   */
  public ClassicEstimator withConfidenceLevel(double value) {
    return new ClassicEstimator(Require.fraction("The confidence level", value), threads, progress);
  }

  /**
   * A copy that uses at most this many threads. The result does not depend on their number.
   *
   * @throws IllegalArgumentException if the count is less than 1
   */
  public ClassicEstimator withThreads(int count) {
    return new ClassicEstimator(level, Require.atLeast("threads", count, 1), progress);
  }

  /** A copy that tells a listener roughly the share of the work done, from 0 to 1. */
  public ClassicEstimator withProgress(DoubleConsumer listener) {
    return new ClassicEstimator(level, threads, listener);
  }

  /**
   * R's {@code ate.glmnet}, whose default is {@code
   * Lasso.joint().withStandardize(false).withLambdaChoice(LambdaChoice.ONE_STANDARD_ERROR)}.
   *
   * @throws IllegalArgumentException unless the experiment has two arms and no blocks or clusters,
   *     and the folds cover its rows with two units of each arm in every fold
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted
   */
  public ClassicEstimate lasso(Experiment experiment, Lasso lasso, Folds given) {
    Design design = requireSimple(experiment);
    Allocation allocation = experiment.given().allocation();
    Folds folds = given.pick(allocation.labelledRows(), allocation.rows());
    folds.requireFit(design);
    if (!folds.canActAsBlocks(design)) {
      throw new IllegalArgumentException(
          "Each of the "
              + folds.count()
              + " folds needs two units of each arm, and the smaller arm has "
              + design.unitsInSmallestArm()
              + " in all. Use fewer folds, with both arms in each.");
    }
    return Heap.within(() -> estimate(experiment, lasso, folds, 0));
  }

  /**
   * R's {@code ate.randomForest}.
   *
   * @throws IllegalArgumentException unless the experiment has two arms and no blocks or clusters,
   *     or if the forest's {@code mtry} exceeds the number of covariates
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted
   */
  public ClassicEstimate forest(Experiment experiment, Forest forest, long seed) {
    return withoutFolds(experiment, forest, seed);
  }

  /**
   * The difference in means, for an arm too small to split.
   *
   * @throws IllegalArgumentException unless the experiment has two arms and no blocks or clusters
   */
  public ClassicEstimate unadjusted(Experiment experiment) {
    return withoutFolds(experiment, Learner.none(), 0);
  }

  private ClassicEstimate withoutFolds(Experiment experiment, Learner learner, long seed) {
    return Heap.within(
        () -> estimate(experiment, learner, Folds.single(requireSimple(experiment).rows()), seed));
  }

  private ClassicEstimate estimate(Experiment experiment, Learner learner, Folds folds, long seed) {
    Options options =
        new Options(
            learner,
            Contrast.DIFFERENCE,
            Interval.WALD,
            folds.count(),
            List.of(folds),
            1,
            true,
            Target.SAMPLE,
            level,
            seed,
            false);
    ClassicDifference found =
        ClassicDifference.of(experiment, options, Workers.of(threads, progress));
    Notes notes = new Notes();
    if (experiment.given().outcome().length > experiment.rows()) {
      new RowRules(Trial.of(experiment), RowRules.Purpose.DROP).losses().tell(notes);
    }
    found.notes().forEach(notes::note);
    double tau = found.difference().value();
    double variance = found.difference().variance();
    double half = Math.sqrt(2) * Erf.erfInv(level) * Math.sqrt(variance);
    return new ClassicEstimate(
        tau, variance, tau - half, tau + half, notes.notes(), found.warnings());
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
