package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.Scaling;
import io.github.crossestimation.products.TrainingSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A whole ridge path from one Lanczos basis. Every penalty's solution lies in the Krylov space of G
 * and c, where G is tridiagonal; the basis grows only when a smaller penalty needs it.
 */
final class RidgeSolver implements Solver {
  /**
   * The basis resolves eigenvalues relative to the largest, so the features' scales must be near.
   */
  private static final double WIDEST_SCALE_RATIO = 1e8;

  private static final double EXHAUSTED = 1e-13;
  private static final double MOST_BASIS_VALUES = 4e6;

  private final TrainingSet training;
  private final double threshold;
  private final LeastSquaresSolver fallback;
  private final Convergence convergence;
  private final double[] inverseRootPenalty;
  private final List<double[]> basis = new ArrayList<>();
  private final double[] diagonal;
  private final double[] offDiagonal;
  private final double startNorm;
  private double[] next;
  private double largestDiagonal;
  private double[] coordinates = new double[0];
  private double solvedPenalty;

  RidgeSolver(TrainingSet training, double threshold, LeastSquaresSolver fallback) {
    this.training = training;
    this.threshold = threshold;
    this.fallback = fallback;
    convergence = fallback.convergence;
    inverseRootPenalty =
        Arrays.stream(training.scaling.penalty).map(penalty -> 1 / Math.sqrt(penalty)).toArray();
    diagonal = new double[training.scaling.features];
    offDiagonal = new double[diagonal.length];
    next = rescaled(training.gradient(Coefficients.ZERO));
    startNorm = Math.sqrt(Vectors.dot(next, next));
  }

  static boolean suits(Scaling scaling) {
    double smallest = Double.POSITIVE_INFINITY;
    double largest = 0;
    for (int f = 0; f < scaling.features; f++) {
      if (scaling.penalty[f] == 0) {
        return false;
      }
      if (scaling.isUsable(f)) {
        smallest = Math.min(smallest, scaling.diagonal[f] / scaling.penalty[f]);
        largest = Math.max(largest, scaling.diagonal[f] / scaling.penalty[f]);
      }
    }
    return largest <= WIDEST_SCALE_RATIO * smallest;
  }

  @Override
  public Solver solve(double l1, double l2, Goal goal) {
    solvedPenalty = l2;
    // The loss exceeds its minimum by at most the squared residual over l2.
    double tolerance =
        Math.sqrt(threshold * Math.max(1e-6, Math.min(1, l2))) * Math.min(1, startNorm);
    while (true) {
      solveTridiagonal(l2);
      int size = basis.size();
      double nextNorm = size == 0 ? startNorm : offDiagonal[size - 1];
      double residual = size == 0 ? startNorm : nextNorm * Math.abs(coordinates[size - 1]);
      if (residual <= tolerance
          || nextNorm <= EXHAUSTED * largestDiagonal
          || size == diagonal.length
          || !convergence.allowsPass()) {
        return this;
      }
      if (training.rows() != null && (double) size * next.length > MOST_BASIS_VALUES) {
        fallback.descendFrom(solution());
        return fallback.solve(l1, l2, goal);
      }
      extend(nextNorm);
    }
  }

  @Override
  public Coefficients solution() {
    double[] solution = new double[next.length];
    Vectors.addCombination(
        solution,
        coordinates,
        basis.toArray(new double[0][]),
        PlainArrays.indices(coordinates.length),
        coordinates.length,
        0,
        solution.length);
    return Coefficients.nonZeroOf(rescaled(solution));
  }

  @Override
  public double explained() {
    return coordinates.length == 0
        ? 0
        : startNorm * coordinates[0] + solvedPenalty * Vectors.dot(coordinates, coordinates);
  }

  private void extend(double nextNorm) {
    int index = basis.size();
    double[] vector = next;
    Vectors.scale(vector, 1 / nextNorm);
    basis.add(vector);
    next = rescaled(training.multiply(Coefficients.nonZeroOf(rescaled(vector.clone()))));
    diagonal[index] = Vectors.dot(vector, next);
    largestDiagonal = Math.max(largestDiagonal, diagonal[index]);
    Vectors.add(next, -diagonal[index], vector, 0, next.length);
    // Rounding undoes the three-term recurrence's orthogonality, so every earlier vector comes off.
    for (int k = Math.max(0, index - 1); k >= 0; k--) {
      Vectors.add(next, -Vectors.dot(basis.get(k), next), basis.get(k), 0, next.length);
    }
    Vectors.add(next, -Vectors.dot(vector, next), vector, 0, next.length);
    offDiagonal[index] = Math.sqrt(Vectors.dot(next, next));
  }

  /** Solves (T + l2 I) y = |c| e1. */
  private void solveTridiagonal(double l2) {
    int size = basis.size();
    double[] pivots = new double[size];
    coordinates = new double[size];
    for (int k = 0; k < size; k++) {
      double multiplier = k == 0 ? 0 : offDiagonal[k - 1] / pivots[k - 1];
      pivots[k] = diagonal[k] + l2 - (k == 0 ? 0 : multiplier * offDiagonal[k - 1]);
      coordinates[k] = k == 0 ? startNorm : -multiplier * coordinates[k - 1];
    }
    for (int k = size - 1; k >= 0; k--) {
      coordinates[k] =
          (coordinates[k] - (k + 1 < size ? offDiagonal[k] * coordinates[k + 1] : 0)) / pivots[k];
    }
  }

  private double[] rescaled(double[] vector) {
    for (int f = 0; f < vector.length; f++) {
      vector[f] *= inverseRootPenalty[f];
    }
    return vector;
  }
}
