package io.github.crossestimation.estimand;

/**
 * An outcome's place on a curve, whose other horizons are outcomes too.
 *
 * @param curve the name that they share
 * @param rises true for an incidence, and false for survival
 */
public record CurvePoint(String curve, double horizon, boolean rises) {}
