package io.github.crossestimation.infer;

import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** Finds where a condition on a positive number begins to hold. */
final class Bisection {
  private static final double LARGEST = 1e18;
  private static final int MOST_EVALUATIONS = 10_000;

  private Bisection() {}

  /** The least number from which it holds, or a huge one if it never does. */
  static double first(DoublePredicate holds) {
    double low = 0;
    double high = 1;
    while (!holds.test(high) && high < LARGEST) {
      low = high;
      high *= 2;
    }
    return between(low, high, holds);
  }

  /**
   * The point where a continuous function rises through 0. Brent's method takes far fewer steps
   * there.
   */
  static double root(DoubleUnaryOperator rising) {
    double low = 0;
    double high = 1;
    while (rising.applyAsDouble(high) < 0) {
      if (high >= LARGEST) {
        return high;
      }
      low = high;
      high *= 16;
    }
    return rising.applyAsDouble(low) < 0
        ? new BrentSolver(3e-16, 1e-18, 0).solve(MOST_EVALUATIONS, rising::applyAsDouble, low, high)
        : low;
  }

  /**
   * The point where a condition begins to hold between two numbers of any sign; the higher if it
   * never holds.
   */
  static double between(double from, double to, DoublePredicate holds) {
    double low = from;
    double high = to;
    for (int step = 0; step < 60; step++) {
      double middle = (low + high) / 2;
      if (holds.test(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }
}
