package io.github.crossestimation.solvers;

import org.jspecify.annotations.Nullable;

/**
 * The options of an elastic-net path, with glmnet's meanings.
 *
 * @param lambdas descending, or null for a grid made from the data
 * @param smallestLambdaRatio NaN for glmnet's default
 * @param forEstimate whether a treatment effect will rest on the path
 */
public record PathSettings(
    double alpha,
    double @Nullable [] lambdas,
    int lambdaCount,
    double smallestLambdaRatio,
    boolean standardize,
    double @Nullable [] penaltyFactors,
    double threshold,
    int mostPasses,
    boolean forEstimate) {

  /** glmnet sweeps once more after meeting its threshold, and we are to end no farther out. */
  private static final double SHARE_OF_THRESHOLD = 0.125;

  private static final double SHARE_FOR_RIDGE = 1e-3;

  /** A path of few lambdas is quickly done, so each may have a few sweeps for its accuracy. */
  private static final int SPARE_SWEEPS = 4;

  private static final int SPARE_SWEEPS_OF_PATH = 20;

  /** With these, a well-conditioned estimate does not show whether its fit descended. */
  private static final int SPARE_SWEEPS_FOR_AN_ESTIMATE = 8;

  /** The most lambdas that the path may have. */
  public int steps() {
    return lambdas == null ? lambdaCount : lambdas.length;
  }

  /** A step of Lanczos's method gains more than a sweep, so accuracy is cheap for a ridge path. */
  double ridgeThreshold() {
    return forEstimate ? threshold : threshold * SHARE_FOR_RIDGE;
  }

  /** On sparse data, spare sweeps would be most of the time. */
  Goal goal(boolean dense) {
    int spare = Math.min(dense ? SPARE_SWEEPS : SPARE_SWEEPS / 2, SPARE_SWEEPS_OF_PATH / steps());
    return new Goal(
        threshold * SHARE_OF_THRESHOLD,
        forEstimate && dense ? SPARE_SWEEPS_FOR_AN_ESTIMATE : spare,
        true);
  }
}
