package io.github.crossestimation.solvers;

import io.github.crossestimation.products.Coefficients;

/**
 * Minimizes a loss plus {@code sum of penalty[f] * (l1 |b[f]| + l2 b[f]^2 / 2)} for one training
 * set, at a falling sequence of penalties. The loss of least squares is {@code b'Gb / 2 - c'b}.
 */
interface Solver {
  /** Violations this small are rounding, as between duplicated columns. */
  double ROUNDING = 1e-12;

  /** Returns the solver that has the solution: another, if the problem has outgrown this one. */
  Solver solve(double l1, double l2, Goal goal);

  Coefficients solution();

  /** The share of the null deviance that the solution explains. */
  double explained();

  /** The minimum in one coordinate, given its correlation with the partial residual. */
  static double coordinateMinimum(double correlation, double l1, double curvature) {
    double excess = Math.abs(correlation) - l1;
    return excess > 0 ? Math.copySign(excess, correlation) / curvature : 0;
  }

  /** The minimum in one coordinate, which leaves 0 only for more than rounding. */
  static double coordinateMinimum(
      double old, double gradient, double diagonal, double l1, double l2) {
    double next = coordinateMinimum(gradient + diagonal * old, l1, diagonal + l2);
    return old == 0 && (diagonal + l2) * next * next <= ROUNDING * ROUNDING ? 0 : next;
  }
}
