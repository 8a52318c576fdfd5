package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.BitSet;

/** Coordinate descent along a path, from a start that continues the last step. */
final class Descent {
  /** Most lambdas need no more sweeps than this, and would gain nothing from acceleration. */
  private static final int PLAIN_SWEEPS = 2;

  /** glmnet sweeps twice at nearly every lambda, and a single sweep must end no farther out. */
  private static final double FIRST_SWEEP_SHARE = 0.03;

  private final SweepOrder order = new SweepOrder();
  private final Coordinates coordinates;
  private final Convergence convergence;
  private final BitSet newcomers = new BitSet();
  private double[] earlier = new double[0];
  private double[] earlierSums = new double[0];
  private boolean hasEarlier;

  Descent(Coordinates coordinates, Convergence convergence) {
    this.coordinates = coordinates;
    this.convergence = convergence;
  }

  /** Repeats a multiple of the last step, and stops at 0 whatever that takes across it. */
  void extrapolate(double multiple) {
    double[] coefficients = coordinates.coefficients();
    int[] indices = coordinates.indices();
    double[] sums = coordinates.sums();
    if (earlier.length < coefficients.length) {
      earlier = Arrays.copyOf(earlier, coefficients.length);
    }
    double share = hasEarlier ? multiple : 0;
    for (int index : indices) {
      double current = coefficients[index];
      coefficients[index] += share * (current - earlier[index]);
      newcomers.set(index, earlier[index] == 0);
      earlier[index] = current;
    }
    if (share > 0) {
      Vectors.scale(earlierSums, -share);
      Vectors.add(earlierSums, 1 + share, sums, 0, earlierSums.length);
      coordinates.restore(earlierSums);
      for (int index : indices) {
        if (coefficients[index] != 0 && coefficients[index] * earlier[index] <= 0) {
          coordinates.set(index, 0);
        }
      }
    }
    earlierSums = sums;
    hasEarlier = true;
  }

  /** Takes a step in some members alone, and says whether the others must then follow. */
  boolean movesFar(int[] indices, double l1, double l2, Goal goal) {
    return coordinates.sweep(indices, l1, l2) >= goal.threshold() / 4 || goal.spareSweeps() > 0;
  }

  /** Sweeps until the goal is met, and returns how often; or gives up, and returns -1. */
  int minimize(double l1, double l2, Goal goal, double mostSweeps) {
    coordinates.sweep(unsettled(), l1, l2);
    Acceleration acceleration = null;
    int spare = goal.spareSweeps();
    for (int sweeps = 1; convergence.allowsPass(); sweeps++) {
      double[] before =
          sweeps > PLAIN_SWEEPS && order.isFixed()
              ? PlainArrays.pick(coordinates.coefficients(), coordinates.indices())
              : null;
      double change = coordinates.sweep(order.next(coordinates.indices()), l1, l2);
      order.observe(sweeps, change);
      double threshold = goal.threshold() * (sweeps == 1 && goal.checked() ? FIRST_SWEEP_SHARE : 1);
      if (change < threshold && (change < Goal.EXACT || spare-- <= 0)) {
        return sweeps;
      }
      if (sweeps >= mostSweeps) {
        return -1;
      }
      if (before == null) {
        acceleration = null;
      } else {
        acceleration = acceleration == null ? new Acceleration(coordinates, l1, l2) : acceleration;
        acceleration.afterSweepFrom(before);
      }
    }
    return 0;
  }

  /**
   * The members that are entering, or entered in the last step. The start is worst for them, and
   * once they have stepped the others can follow in a single sweep.
   */
  private int[] unsettled() {
    double[] coefficients = coordinates.coefficients();
    int[] found = coordinates.indices().clone();
    int count = 0;
    for (int index : coordinates.indices()) {
      if (coefficients[index] == 0 || newcomers.get(index)) {
        found[count++] = index;
      }
    }
    return Arrays.copyOf(found, 2 * count < found.length ? count : 0);
  }
}
