package io.github.crossestimation.infer;

import java.util.function.DoublePredicate;

/** Finds where a condition on a positive number begins to hold. */
final class Bisection {
  private static final double LARGEST = 1e18;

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

  /** The same between two numbers of any sign; the higher if it never holds. */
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
