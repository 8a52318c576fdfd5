package io.github.crossestimation.linear.solvers;

import io.github.crossestimation.linear.products.Coefficients;

/**
 * Minimizes {@code b'Gb / 2 - c'b + sum of penalty[f] * (l1 |b[f]| + l2 b[f]^2 / 2)} for one
 * training set, at a falling sequence of penalties.
 */
interface Solver {
  /** Returns false if the problem has outgrown this solver; its solution is then a warm start. */
  boolean solve(double l1, double l2);

  Coefficients solution();

  /** The share of the outcome's sum of squares that the solution explains. */
  double explained();

  /** The minimum in one coordinate, given its correlation with the partial residual. */
  static double coordinateMinimum(double correlation, double l1, double curvature) {
    double excess = Math.abs(correlation) - l1;
    return excess > 0 ? Math.copySign(excess, correlation) / curvature : 0;
  }
}
