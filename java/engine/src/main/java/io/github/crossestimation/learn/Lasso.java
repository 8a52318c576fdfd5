package io.github.crossestimation.learn;

import io.github.crossestimation.lasso.ElasticNet;
import io.github.crossestimation.lasso.LambdaChoice;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Workers;
import java.util.Map;

/**
 * The paper's cross-validated cross-estimation: the lasso or elastic net on standardized
 * covariates, at the lambda of least held-out error. Immutable.
 */
public final class Lasso implements LinearLearner {
  private final ElasticNet net;
  private final CovariatePenalties penalties;
  private final boolean joint;
  private final LambdaChoice choice;
  private final boolean nested;
  private final boolean stopEarly;

  private Lasso(
      ElasticNet net,
      CovariatePenalties penalties,
      boolean joint,
      LambdaChoice choice,
      boolean nested,
      boolean stopEarly) {
    this.net = net;
    this.penalties = penalties;
    this.joint = joint;
    this.choice = choice;
    this.nested = nested;
    this.stopEarly = stopEarly;
  }

  /** One fit of shared main effects and each arm's deviation: [X, (2W - 1) X] for two arms. */
  public static Lasso joint() {
    return new Lasso(
        Penalized.DEFAULT_NET, CovariatePenalties.EQUAL, true, LambdaChoice.MIN, false, true);
  }

  /** One fit for each arm, with its own lambda. */
  public static Lasso separate() {
    return new Lasso(
        Penalized.DEFAULT_NET, CovariatePenalties.EQUAL, false, LambdaChoice.MIN, false, true);
  }

  /**
   * glmnet's alpha: from 0 for ridge to 1 for the lasso.
   *
   * @throws IllegalArgumentException if alpha is not from 0 to 1
   */
  public Lasso withAlpha(double alpha) {
    return with(net.withAlpha(alpha));
  }

  /** Whether the penalty is on columns scaled to unit variance, as it is by default. */
  public Lasso withStandardize(boolean standardize) {
    return with(net.withStandardize(standardize));
  }

  /**
   * The tolerance at which descent ends: glmnet's thresh.
   *
   * @throws IllegalArgumentException unless it is positive and finite
   */
  public Lasso withThreshold(double threshold) {
    return with(net.withThreshold(threshold));
  }

  /**
   * Multiples of the penalty by covariate, for all its columns and in every arm: 0 leaves it
   * unpenalized, and infinity leaves it out. Those that are not named have 1.
   *
   * @throws IllegalArgumentException if a factor is negative or NaN
   */
  public Lasso withPenaltyFactors(Map<String, Double> factors) {
    return new Lasso(net, new CovariatePenalties(factors), joint, choice, nested, stopEarly);
  }

  /** The point of the cross-validation curve to use; by default that of least error. */
  public Lasso withLambdaChoice(LambdaChoice value) {
    return new Lasso(net, penalties, joint, value, nested, stopEarly);
  }

  /** Tunes inside each set of training folds: exactly unbiased, at about one more fit a fold. */
  public Lasso withNested(boolean value) {
    return new Lasso(net, penalties, joint, choice, value, stopEarly);
  }

  /** Whether tuning ends once the error is 15 steps past its best, rising, and 2 SE above it. */
  public Lasso withEarlyStop(boolean value) {
    return new Lasso(net, penalties, joint, choice, nested, value);
  }

  @Override
  public String name() {
    return "lasso";
  }

  @Internal
  @Override
  public LinearFit fit(LinearData data, Workers workers) {
    return new Penalized(
            name(), net, penalties, joint, choice, nested && data.crossFitted, stopEarly)
        .fit(data, workers);
  }

  private Lasso with(ElasticNet changed) {
    return new Lasso(changed, penalties, joint, choice, nested, stopEarly);
  }
}
