package io.github.crossestimation.solvers;

import io.github.crossestimation.products.Coefficients;
import java.util.BitSet;

/**
 * A quadratic loss in some of the features, the members, held so that one coefficient can be moved
 * cheaply. Each member has an index into the arrays that are given here.
 */
interface Coordinates {
  /** The features that are members. The caller must not change it. */
  BitSet members();

  /** Adds features, in ascending order, with coefficients of 0, and returns their indices. */
  int[] admit(int[] features);

  /** The members' indices, in the order in which they are quickest to read. */
  int[] indices();

  double[] coefficients();

  double[] penalties();

  /** A copy of the running sums that follow the coefficients linearly, such as the residuals. */
  double[] sums();

  /** Takes over the sums that go with coefficients which were written directly. */
  void restore(double[] sums);

  void set(int index, double value);

  /** One pass of coordinate descent; returns the largest change in the loss. */
  double sweep(int[] order, double l1, double l2);

  /** The loss, up to a constant. */
  double loss();

  Coefficients solution();

  default double penalty(double l1, double l2) {
    double[] coefficients = coefficients();
    double[] penalties = penalties();
    double penalty = 0;
    for (int index : indices()) {
      double value = coefficients[index];
      penalty += penalties[index] * (l1 * Math.abs(value) + l2 * value * value / 2);
    }
    return penalty;
  }
}
