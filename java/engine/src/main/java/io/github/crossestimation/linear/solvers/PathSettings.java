package io.github.crossestimation.linear.solvers;

import org.jspecify.annotations.Nullable;

/**
 * The options of an elastic-net path, with glmnet's meanings.
 *
 * @param lambdas descending, or null for a grid made from the data
 * @param smallestLambdaRatio NaN for glmnet's default
 */
public record PathSettings(
    double alpha,
    double @Nullable [] lambdas,
    int lambdaCount,
    double smallestLambdaRatio,
    boolean standardize,
    double @Nullable [] penaltyFactors,
    double threshold,
    int mostPasses) {}
