package io.github.crossestimation.lasso;

import org.jspecify.annotations.Nullable;

/**
 * What {@link ElasticNet} holds, with glmnet's meanings.
 *
 * @param lambdas descending, or null for a grid made from the data
 * @param smallestLambdaRatio NaN for glmnet's default
 */
record PathSettings(
    double alpha,
    double @Nullable [] lambdas,
    int lambdaCount,
    double smallestLambdaRatio,
    boolean standardize,
    double @Nullable [] penaltyFactors,
    double threshold,
    int mostPasses) {}
