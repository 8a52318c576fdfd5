package io.github.crossestimation.linalg;

import java.util.Arrays;

/**
 * The factor L of a positive definite matrix that gains and loses rows, with L^-1 b kept current
 * for two right-hand sides, so that a solve is one back substitution.
 *
 * <p>Columns are stored at full height: any two then share an index, and their updates vectorize.
 */
public final class Cholesky {
  private final double tolerance;
  private double[][] columns = new double[0][];
  private double[] first = new double[0];
  private double[] second = new double[0];

  /** A division in each step of a substitution would hold up the next. */
  private double[] inversePivots = new double[0];

  private int size;

  /** A row counts as dependent if less than this share of its diagonal is left to explain. */
  public Cholesky(double tolerance) {
    this.tolerance = tolerance;
  }

  public int size() {
    return size;
  }

  /** That of the matrix, not of its factor. */
  public double logDeterminant() {
    double sum = 0;
    for (int k = 0; k < size; k++) {
      sum -= 2 * Math.log(inversePivots[k]);
    }
    return sum;
  }

  public void clear() {
    size = 0;
  }

  /**
   * Appends a row, given its entries against the rows so far, its diagonal, and its entries of the
   * two right-hand sides. Overwrites {@code entries} with L^-1 times them.
   *
   * @return false, leaving the factor as it was, if the row depends on the others
   */
  public boolean append(double[] entries, double diagonal, double firstSide, double secondSide) {
    substituteForward(entries);
    double remainder = diagonal - Vectors.dot(entries, entries, 0, size);
    if (!(remainder > tolerance * diagonal)) {
      return false;
    }
    makeRoom();
    double pivot = Math.sqrt(remainder);
    for (int k = 0; k < size; k++) {
      columns[k][size] = entries[k];
    }
    columns[size][size] = pivot;
    inversePivots[size] = 1 / pivot;
    first[size] = (firstSide - Vectors.dot(entries, first, 0, size)) / pivot;
    second[size] = (secondSide - Vectors.dot(entries, second, 0, size)) / pivot;
    size++;
    return true;
  }

  /** Deletes a row, and restores the triangle with Givens rotations. */
  public void remove(int row) {
    size--;
    for (int k = 0; k <= size; k++) {
      int from = Math.max(row + 1, k);
      System.arraycopy(columns[k], from, columns[k], from - 1, size + 1 - from);
    }
    for (int k = row; k < size; k++) {
      double[] left = columns[k];
      double[] right = columns[k + 1];
      double length = Math.sqrt(left[k] * left[k] + right[k] * right[k]);
      double cos = left[k] / length;
      double sin = right[k] / length;
      rotate(left, right, cos, sin, k, size);
      inversePivots[k] = 1 / length;
      rotateNeighbours(first, k, cos, sin);
      rotateNeighbours(second, k, cos, sin);
    }
  }

  /** Solves L L' x = (first side) + multiple * (second side). */
  public void solve(double multiple, double[] x) {
    for (int k = 0; k < size; k++) {
      x[k] = first[k] + multiple * second[k];
    }
    substituteBack(x);
  }

  /** Overwrites x with the solution of L' z = x. */
  public void substituteBack(double[] x) {
    double[] sums = new double[4];
    int end = size;
    for (; end >= 4; end -= 4) {
      int start = end - 4;
      Arrays.fill(sums, 0);
      Vectors.addDots4(
          columns[start],
          columns[start + 1],
          columns[start + 2],
          columns[start + 3],
          x,
          end,
          size,
          sums,
          0);
      for (int k = end - 1; k >= start; k--) {
        double[] column = columns[k];
        double value = x[k] - sums[k - start];
        for (int i = k + 1; i < end; i++) {
          value -= column[i] * x[i];
        }
        x[k] = value * inversePivots[k];
      }
    }
    for (int k = end - 1; k >= 0; k--) {
      x[k] = (x[k] - Vectors.dot(columns[k], x, k + 1, size)) * inversePivots[k];
    }
  }

  /** Overwrites x with the solution of L z = x. */
  public void substituteForward(double[] x) {
    for (int start = 0; start < size; start += 4) {
      int end = Math.min(size, start + 4);
      for (int k = start; k < end; k++) {
        double[] column = columns[k];
        double value = x[k] * inversePivots[k];
        x[k] = value;
        for (int i = k + 1; i < end; i++) {
          x[i] -= value * column[i];
        }
      }
      if (end < size) {
        Vectors.add4(
            x,
            -x[start],
            columns[start],
            -x[start + 1],
            columns[start + 1],
            -x[start + 2],
            columns[start + 2],
            -x[start + 3],
            columns[start + 3],
            end,
            size);
      }
    }
  }

  private static void rotate(
      double[] left, double[] right, double cos, double sin, int from, int to) {
    for (int i = from; i < to; i++) {
      double a = left[i];
      double b = right[i];
      left[i] = cos * a + sin * b;
      right[i] = cos * b - sin * a;
    }
  }

  private static void rotateNeighbours(double[] x, int k, double cos, double sin) {
    double a = x[k];
    x[k] = cos * a + sin * x[k + 1];
    x[k + 1] = cos * x[k + 1] - sin * a;
  }

  private void makeRoom() {
    if (size == columns.length) {
      int capacity = Math.max(24, size + size / 2);
      columns = Arrays.copyOf(columns, capacity);
      for (int k = 0; k < size; k++) {
        columns[k] = Arrays.copyOf(columns[k], capacity);
      }
      inversePivots = Arrays.copyOf(inversePivots, capacity);
      first = Arrays.copyOf(first, capacity);
      second = Arrays.copyOf(second, capacity);
    }
    if (columns[size] == null) {
      columns[size] = new double[columns.length];
    }
  }
}
