package io.github.crossestimation.learn;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Designs;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.solvers.NormalEquations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Elastic-net logistic regression for a binary outcome, with the same slopes in every arm and a
 * free intercept in each. With a lambda of 0 and without cross-fitting, the estimate is the
 * standardization of an ordinary logistic regression on treatment and covariates. Immutable.
 */
public final class Logistic implements Learner {
  private final double alpha;

  /** The penalty, or NaN to choose it by cross-validation. */
  private final double lambda;

  private final boolean inSample;
  private final boolean separate;

  private Logistic(double alpha, double lambda, boolean inSample, boolean separate) {
    this.separate = separate;
    this.alpha = alpha;
    this.lambda = lambda;
    this.inSample = inSample;
  }

  /** The lasso's penalty on standardized covariates, at the lambda of least held-out deviance. */
  public static Logistic withDefaults() {
    return new Logistic(1, Double.NaN, false, false);
  }

  /**
   * glmnet's alpha: from 0 for ridge to 1 for the lasso.
   *
   * @throws IllegalArgumentException if alpha is not from 0 to 1
   */
  public Logistic withAlpha(double value) {
    return new Logistic(Require.alpha(value), lambda, inSample, separate);
  }

  /**
   * A fixed penalty, as glmnet means it with the arms' indicators as unpenalized columns.
   *
   * @throws IllegalArgumentException if the penalty is negative or not finite
   */
  public Logistic withLambda(double value) {
    return new Logistic(
        alpha,
        Require.notNegative("lambda", Require.finite("lambda", new double[] {value}))[0],
        inSample,
        separate);
  }

  /** A copy that fits each arm alone, with slopes and a penalty of its own. */
  public Logistic withSeparateSlopes() {
    return new Logistic(alpha, lambda, inSample, true);
  }

  @Override
  public String name() {
    return "logistic";
  }

  @Override
  public boolean usesFolds() {
    return !inSample || Double.isNaN(lambda);
  }

  @Internal
  @Override
  public Set<Trait> traits() {
    return lambda == 0
        ? Set.of(Trait.CHEAP, Trait.BINARY, Trait.UNSHRUNK)
        : Set.of(Trait.CHEAP, Trait.BINARY);
  }

  @Internal
  @Override
  public Learner inSampleForm() {
    return new Logistic(alpha, lambda, true, separate);
  }

  /**
   * Predicts each row's outcome under each arm from the logistic fits.
   *
   * @throws IllegalArgumentException if the outcome has more than two values, or an unpenalized fit
   *     has over 5,000 columns
   */
  @Override
  public Predictions predict(Experiment experiment, Folds folds, Context context) {
    if (!Descriptives.isBinary(experiment.outcomes())) {
      throw new IllegalArgumentException(
          "The learner \"logistic\" needs a binary outcome, but this one has more than two values."
              + " Use another learner.");
    }
    if (lambda == 0) {
      NormalEquations.requireFewColumns(experiment.covariates().features().size());
    }
    return separate ? byArm(experiment, folds, context) : fit(experiment, folds, context);
  }

  private Predictions byArm(Experiment experiment, Folds folds, Context context) {
    int arms = experiment.arms().size();
    List<Predictions> fits = new ArrayList<>();
    for (int arm = 0; arm < arms; arm++) {
      int own = arm;
      double[] weights = new double[experiment.rows()];
      Arrays.setAll(weights, row -> experiment.arm(row) == own ? experiment.weight(row) : 0);
      Design alone = Designs.oneArm(weights.length).withWeights(weights);
      List<double[]> outcome = List.of(experiment.outcomes());
      fits.add(
          fit(
              Experiment.wrap(experiment.covariates(), outcome, 0, alone),
              folds,
              context.stage(arm, arms)));
    }
    return Predictions.ofEachArm(fits);
  }

  private Predictions fit(Experiment experiment, Folds folds, Context context) {
    LogisticFit fit = new LogisticFit(experiment, folds, alpha, inSample, context.workers());
    return Double.isNaN(lambda) ? fit.tuned() : fit.at(lambda);
  }
}
