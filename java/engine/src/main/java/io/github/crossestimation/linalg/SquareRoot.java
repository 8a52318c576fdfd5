package io.github.crossestimation.linalg;

import java.util.Arrays;

/** Factors a covariance matrix, which may be singular, by Cholesky's method with pivoting. */
public final class SquareRoot {
  /** Less than this share of a variance, once the others have explained theirs, is rounding. */
  private static final double ROUNDING = 1e-15;

  private SquareRoot() {}

  /** A square R with R R' equal to the matrix. */
  public static double[][] of(double[][] matrix) {
    return pivoted(matrix, ROUNDING).root();
  }

  /** The root's rows at the pivots are a lower triangle, and its columns beyond them are 0. */
  record Pivoted(double[][] root, int[] pivots) {}

  /** Stops once no variable has more than a share of its variance left. */
  static Pivoted pivoted(double[][] matrix, double negligible) {
    int size = matrix.length;
    double[][] root = new double[size][size];
    double[] left = new double[size];
    for (int j = 0; j < size; j++) {
      left[j] = matrix[j][j];
    }
    int[] pivots = new int[size];
    int k = 0;
    for (; k < size; k++) {
      int pivot = leastExplained(matrix, left, negligible);
      if (pivot < 0) {
        break;
      }
      pivots[k] = pivot;
      double length = Math.sqrt(left[pivot]);
      root[pivot][k] = length;
      left[pivot] = 0;
      for (int j = 0; j < size; j++) {
        if (left[j] > 0) {
          root[j][k] = (matrix[j][pivot] - Vectors.dot(root[j], root[pivot], 0, k)) / length;
          left[j] -= root[j][k] * root[j][k];
        }
      }
    }
    return new Pivoted(root, Arrays.copyOf(pivots, k));
  }

  /** Judged by shares, so that the variables' units do not matter; -1 if only rounding is left. */
  private static int leastExplained(double[][] matrix, double[] left, double negligible) {
    int found = -1;
    double largest = negligible;
    for (int j = 0; j < left.length; j++) {
      if (left[j] > largest * matrix[j][j] && matrix[j][j] > 0) {
        found = j;
        largest = left[j] / matrix[j][j];
      }
    }
    return found;
  }
}
