package io.github.crossestimation.estimand;

/**
 * A censored time, as an outcome that is missing where follow-up ended too soon.
 *
 * @param followed each row's time, or the horizon if that came first
 * @param values NaN where the row was censored before the horizon
 */
public record Censoring(double[] followed, double[] values) {}
