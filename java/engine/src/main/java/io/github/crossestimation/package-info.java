/**
 * Cross-estimation of average treatment effects in randomized experiments (Wager, Du, Taylor and
 * Tibshirani 2016). Start at {@link io.github.crossestimation.CrossEstimation}.
 */
package io.github.crossestimation;
