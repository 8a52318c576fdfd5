package io.github.crossestimation.learn;

import io.github.crossestimation.lasso.ElasticNet;
import io.github.crossestimation.lasso.LambdaChoice;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Workers;

/**
 * Ridge regression on standardized covariates, at the lambda of least held-out error. Immutable.
 */
public final class Ridge implements LinearLearner {
  /** glmnet's ridge grid stops where the penalty is still heavy; this one goes on. */
  private static final ElasticNet NET =
      Penalized.DEFAULT_NET.withAlpha(0).withLambdaMinRatio(1e-6).withLambdaCount(60);

  /** With equal penalties a joint ridge is just one ridge an arm, and shares nothing. */
  @Internal public static final double DEVIATION_PENALTY = 10;

  private final boolean joint;

  private Ridge(boolean joint) {
    this.joint = joint;
  }

  /** Shared main effects, and each arm's deviation penalized ten times as much. */
  public static Ridge joint() {
    return new Ridge(true);
  }

  /** One fit for each arm, as in the paper's Theorem 3. */
  public static Ridge separate() {
    return new Ridge(false);
  }

  @Override
  public String name() {
    return "ridge";
  }

  @Internal
  @Override
  public LinearFit fit(LinearData data, Workers workers) {
    ElasticNet net =
        joint
            ? NET.withPenaltyFactors(
                Terms.joint(data.arms.size())
                    .penaltyFactors(data.sources.length, DEVIATION_PENALTY))
            : NET;
    return new Penalized(
            name(), net, CovariatePenalties.EQUAL, joint, LambdaChoice.MIN, false, true)
        .fit(data, workers);
  }
}
