package io.github.crossestimation.learn;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.features.LearnerView;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.trees.CrossFittedBoosting;
import java.util.List;
import java.util.Set;

/**
 * Cross-fitted gradient-boosted trees, one weighted model for all arms, with the number of rounds
 * that has the least held-out error. Immutable.
 */
public final class Boosting implements Learner {
  /** Five rounds count as progress only if they take this share off the held-out error. */
  private static final double LEAST_PROGRESS = 1e-4;

  private final CrossFittedBoosting engine;

  @Internal
  public Boosting(CrossFittedBoosting engine) {
    this.engine = engine;
  }

  private Boosting(double learningRate, int depth, int mostRounds) {
    this(
        new CrossFittedBoosting(
            learningRate, depth, mostRounds, LEAST_PROGRESS, Integer.MAX_VALUE));
  }

  /** A learning rate of 0.1, trees 3 splits deep, and up to 2,000 rounds. */
  public static Boosting withDefaults() {
    return new Boosting(0.1, 3, 2000);
  }

  /**
   * The share of each tree's fit that is added. A smaller one needs more rounds.
   *
   * @throws IllegalArgumentException unless the rate lies strictly between 0 and 1
   */
  public Boosting withLearningRate(double value) {
    return new Boosting(
        Require.fraction("learning.rate", value), engine.depth(), engine.mostRounds());
  }

  /**
   * The most splits from a tree's root to a leaf. A depth of 1 fits no interactions.
   *
   * @throws IllegalArgumentException if the depth is less than 1
   */
  public Boosting withDepth(int value) {
    return new Boosting(
        engine.learningRate(), Require.atLeast("depth", value, 1), engine.mostRounds());
  }

  /**
   * The limit on the number of trees, within which the held-out error chooses.
   *
   * @throws IllegalArgumentException if the limit is not from 1 to 10,000,000
   */
  public Boosting withMaxRounds(int value) {
    return new Boosting(
        engine.learningRate(), engine.depth(), Require.count("max.rounds", value, Limits.ROUNDS));
  }

  @Override
  public String name() {
    return "boost";
  }

  @Internal
  @Override
  public Set<Trait> traits() {
    return Set.of(Trait.CHEAP);
  }

  @Override
  public Predictions predict(Experiment experiment, Folds folds, Context context) {
    LearnerView shown = TreeInputs.shown(experiment, context);
    CrossFittedBoosting.Boosted fit =
        engine.fit(
            TreeInputs.bins(shown.experiment(), context),
            TreeInputs.pooled(experiment),
            folds,
            context.seed(),
            context.workers());
    TuningCurve curve =
        TuningCurve.of(name(), "rounds", fit.rounds(), fit.errors(), new double[0], fit.bestStep());
    return Predictions.shared(
            experiment, fit.predictions(), true, Diagnostics.of(fit.gains(), List.of(curve)))
        .creditedTo(shown, experiment);
  }
}
