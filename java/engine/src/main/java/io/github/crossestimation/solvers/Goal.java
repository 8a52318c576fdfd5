package io.github.crossestimation.solvers;

/**
 * How closely to solve at one lambda.
 *
 * @param threshold descent ends when no step changes the loss by this share of the null deviance
 * @param spareSweeps how many more it may then spend on the way to an exact solution
 * @param checked false for a lambda that only leads to another, where no feature need be sought
 */
record Goal(double threshold, int spareSweeps, boolean checked) {
  /** Steps this small are within a few digits of rounding. */
  static final double EXACT = 1e-20;
}
