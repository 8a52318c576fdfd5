package io.github.crossestimation.linalg;

import java.util.Arrays;

/**
 * A symmetric matrix as Q T Q', with T tridiagonal, by Householder's reflections. After that, a
 * system with any constant added to the diagonal is solved in linear time.
 */
public final class Tridiagonal {
  private final int size;
  private final double[] diagonal;

  /** Element k joins k - 1 and k. */
  private final double[] beside;

  /** Row k has, before its diagonal, the v of a reflection I - v v'. */
  private final double[][] reflections;

  /** Overwrites the matrix, which must be given in full. */
  public Tridiagonal(double[][] matrix) {
    size = matrix.length;
    diagonal = new double[size];
    beside = new double[size];
    reflections = matrix;
    double[] product = new double[size];
    for (int k = size - 1; k >= 0; k--) {
      double[] v = matrix[k];
      diagonal[k] = v[k];
      double norm = Math.sqrt(Vectors.dot(v, v, 0, k));
      if (norm < 1e-100) {
        Arrays.fill(v, 0);
        continue;
      }
      beside[k] = -Math.copySign(norm, v[k - 1]);
      double scale = 1 / Math.sqrt(norm * (norm + Math.abs(v[k - 1])));
      v[k - 1] -= beside[k];
      Vectors.scale(v, scale);
      Arrays.fill(product, 0);
      for (int row = 0; row < k; row++) {
        Vectors.add(product, v[row], matrix[row], 0, k);
      }
      Vectors.add(product, -Vectors.dot(product, v, 0, k) / 2, v, 0, k);
      for (int row = 0; row < k; row++) {
        Vectors.add(matrix[row], -v[row], product, 0, k);
        Vectors.add(matrix[row], -product[row], v, 0, k);
      }
    }
  }

  /** Multiplies by Q', in place. */
  public void rotate(double[] x) {
    for (int k = size - 1; k > 0; k--) {
      reflect(k, x);
    }
  }

  /** Multiplies by Q, in place. */
  public void rotateBack(double[] x) {
    for (int k = 1; k < size; k++) {
      reflect(k, x);
    }
  }

  private void reflect(int k, double[] x) {
    Vectors.add(x, -Vectors.dot(reflections[k], x, 0, k), reflections[k], 0, k);
  }

  /**
   * Solves with T plus {@code shift} on its diagonal, in place, and returns the log of that
   * matrix's determinant. It must be positive definite.
   */
  public double solve(double shift, double[] x) {
    double[] pivots = new double[size];
    double logDeterminant = 0;
    for (int k = 0; k < size; k++) {
      double ratio = k == 0 ? 0 : beside[k] / pivots[k - 1];
      pivots[k] = diagonal[k] + shift - ratio * beside[k];
      x[k] -= k == 0 ? 0 : ratio * x[k - 1];
      logDeterminant += Math.log(pivots[k]);
    }
    for (int k = size - 1; k >= 0; k--) {
      x[k] = (x[k] - (k == size - 1 ? 0 : beside[k + 1] * x[k + 1])) / pivots[k];
    }
    return logDeterminant;
  }
}
