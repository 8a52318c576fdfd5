package io.github.crossestimation.linear.solvers;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.linear.products.Coefficients;
import io.github.crossestimation.linear.products.Scaling;
import io.github.crossestimation.linear.products.TrainingSet;
import java.util.Arrays;

/**
 * Coordinate descent on the Gram matrix of a working set, finished by Newton steps. The strong rule
 * (Tibshirani et al. 2012) proposes features, and a check of all the others adds any it missed.
 */
final class WorkingSetSolver implements Solver {
  /** With so few features, screening costs more than it saves. */
  private static final int FEW_FEATURES = 64;

  /** Violations this small are rounding, as between duplicated columns. */
  private static final double ROUNDING = 1e-12;

  private static final int ROUNDS_BEFORE_SETTLING = 20;

  private final TrainingSet training;
  private final Scaling scaling;
  private final Convergence convergence;
  private final WorkingSet set;
  private final ActiveSetNewton newton;
  private final int mostFeatures;
  private final int[] arrivals;
  private double[] allGradients;
  private Coefficients solution = Coefficients.ZERO;
  private double previousL1;
  private double[] earlier = new double[0];

  WorkingSetSolver(TrainingSet training, Convergence convergence, int mostFeatures) {
    this.training = training;
    this.convergence = convergence;
    this.mostFeatures = mostFeatures;
    scaling = training.scaling;
    allGradients = training.screenedGradient(Coefficients.ZERO, 0);
    set = new WorkingSet(training, allGradients);
    newton = new ActiveSetNewton(set);
    arrivals = new int[scaling.features];
  }

  /** Fits the unpenalized features, and returns the l1 below which another would join them. */
  double start() {
    int count = 0;
    for (int f = 0; f < scaling.features; f++) {
      if (scaling.isUsable(f) && scaling.penalty[f] == 0) {
        arrivals[count++] = f;
      }
    }
    if (count > 0) {
      set.admit(arrivals, count);
      finishExactly(0, 0);
      solution = set.solution();
      allGradients = training.gradient(solution);
    }
    for (int f = 0; f < scaling.features; f++) {
      if (scaling.penalty[f] > 0) {
        previousL1 = Math.max(previousL1, Math.abs(allGradients[f]) / scaling.penalty[f]);
      }
    }
    return previousL1;
  }

  @Override
  public boolean solve(double l1, double l2) {
    int count =
        findArrivals(scaling.features <= FEW_FEATURES ? -1 : Math.min(l1, 2 * l1 - previousL1));
    previousL1 = l1;
    if (l2 > 0) {
      extrapolate();
    }
    do {
      if (set.size + count > mostFeatures) {
        return false;
      }
      set.admit(arrivals, count);
      if (l2 == 0 || !descendWhileCheap(l1, l2)) {
        finishExactly(l1, l2);
      }
      solution = set.solution();
      if (set.size == scaling.features || scaling.features <= FEW_FEATURES) {
        break;
      }
      allGradients = training.screenedGradient(solution, l1);
      count = findArrivals(l1);
    } while (count > 0 && !convergence.failed());
    if (l2 == 0) {
      set.releaseActiveRows();
    }
    return true;
  }

  @Override
  public Coefficients solution() {
    return solution;
  }

  @Override
  public double explained() {
    return Vectors.dot(set.coefficient, set.correlation, 0, set.size)
        + Vectors.dot(set.coefficient, set.gradient, 0, set.size);
  }

  private int findArrivals(double bound) {
    double[] gradients = allGradients;
    double[] penalty = scaling.penalty;
    int count = 0;
    for (int f = 0; f < gradients.length; f++) {
      if (Math.abs(gradients[f]) > bound * penalty[f]) {
        arrivals[count++] = f;
      }
    }
    // Filtering apart keeps the loop over every feature tight.
    int kept = 0;
    for (int k = 0; k < count; k++) {
      if (!set.contains(arrivals[k]) && scaling.isUsable(arrivals[k])) {
        arrivals[kept++] = arrivals[k];
      }
    }
    return kept;
  }

  /** Repeats the last change of each coefficient, as far as it keeps its sign. */
  private void extrapolate() {
    double[] current = Arrays.copyOf(set.coefficient, set.size);
    for (int slot = 0; slot < earlier.length; slot++) {
      double guess = 2 * current[slot] - earlier[slot];
      set.coefficient[slot] = guess * current[slot] > 0 ? guess : 0;
    }
    earlier = current;
    set.refreshGradient();
  }

  /**
   * A ridge term changes the factor at every lambda, so plain descent goes first, until it has cost
   * as much as factoring afresh would.
   */
  private boolean descendWhileCheap(double l1, double l2) {
    newton.forget();
    for (int passes = set.size / 8; passes > 0 && convergence.allowsPass(); passes--) {
      if (sweep(l1, l2, false) < convergence.threshold) {
        return true;
      }
    }
    return false;
  }

  /** Alternates Newton steps on the non-zero coefficients with coordinate steps on the others. */
  private void finishExactly(double l1, double l2) {
    for (int round = 0; convergence.allowsPass(); round++) {
      newton.minimize(l1, l2, training.workers);
      double largestGain = sweep(l1, l2, true);
      if (largestGain == 0) {
        return;
      }
      // Nearly dependent features can enter and be traded away for ever, to no effect on the loss.
      if (round >= ROUNDS_BEFORE_SETTLING && largestGain < convergence.threshold) {
        return;
      }
    }
  }

  /** One pass of coordinate descent; returns the largest change in the loss. */
  private double sweep(double l1, double l2, boolean onlyZeros) {
    double largest = 0;
    for (int slot = 0; slot < set.size; slot++) {
      double old = set.coefficient[slot];
      double gradient = set.gradient[slot];
      double bound = l1 * set.penalty[slot];
      if (old == 0 ? Math.abs(gradient) <= bound : onlyZeros) {
        continue;
      }
      double diagonal = set.diagonal[slot];
      if (old == 0 && Math.abs(gradient) - bound <= ROUNDING * Math.sqrt(diagonal)) {
        continue;
      }
      double next =
          Solver.coordinateMinimum(
              gradient + diagonal * old, bound, diagonal + l2 * set.penalty[slot]);
      set.set(slot, next);
      largest = Math.max(largest, diagonal * (next - old) * (next - old));
    }
    return largest;
  }
}
