package io.github.crossestimation.tuning;

/**
 * How a round of cross-validation measures, stops and chooses.
 *
 * @param simplest whether to choose the first step within a standard error of the best
 * @param stopEarly whether to end once the error has clearly turned
 * @param byRow whether the standard error is between rows, as cv.glmnet's is for tiny folds
 */
public record TuningRule(boolean simplest, boolean stopEarly, boolean byRow) {}
