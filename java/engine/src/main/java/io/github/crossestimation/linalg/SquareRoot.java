package io.github.crossestimation.linalg;

/** Factors a covariance matrix, which may be singular, by Cholesky's method with pivoting. */
public final class SquareRoot {
  /** Less than this share of a variance, once the others have explained theirs, is rounding. */
  private static final double ROUNDING = 1e-15;

  private SquareRoot() {}

  /** A square R with R R' equal to the matrix. */
  public static double[][] of(double[][] matrix) {
    int size = matrix.length;
    double[][] root = new double[size][size];
    double[] left = new double[size];
    for (int j = 0; j < size; j++) {
      left[j] = matrix[j][j];
    }
    for (int k = 0; k < size; k++) {
      int pivot = leastExplained(matrix, left);
      if (pivot < 0) {
        break;
      }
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
    return root;
  }

  /** Judged by shares, so that the variables' units do not matter; -1 if only rounding is left. */
  private static int leastExplained(double[][] matrix, double[] left) {
    int found = -1;
    double largest = ROUNDING;
    for (int j = 0; j < left.length; j++) {
      if (left[j] > largest * matrix[j][j] && matrix[j][j] > 0) {
        found = j;
        largest = left[j] / matrix[j][j];
      }
    }
    return found;
  }
}
