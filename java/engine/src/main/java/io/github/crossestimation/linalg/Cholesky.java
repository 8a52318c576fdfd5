package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;
import java.util.Arrays;

/**
 * The factor L of a positive definite matrix that gains and loses rows, with L^-1 b kept current
 * for two right-hand sides, so that a solve is one back substitution.
 *
 * <p>Each row is an array of its own. Nothing is copied as the factor grows, and back substitution,
 * which is repeated most, is made of updates that vectorize.
 */
public final class Cholesky {
  /** The most rows worth giving {@link #appendAll} at once. */
  public static final int BLOCK_ROWS = 256;

  /** Narrower runs of columns are substituted row by row. */
  private static final int NARROWEST_PRODUCT = 16;

  private final double tolerance;
  private double[][] rows = new double[0][];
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
    substituteForward(entries, 0, size);
    return accept(Arrays.copyOf(entries, size + 1), diagonal, firstSide, secondSide);
  }

  /**
   * Appends a block of rows, up to the first that depends on the others, and keeps their arrays.
   * Each holds its entries against the rows so far, and then against all of the block.
   *
   * @return how many were appended
   */
  public int appendAll(
      double[][] block, double[] firstSides, double[] secondSides, Workers workers) {
    int old = size;
    double[] diagonals = new double[block.length];
    for (int w = 0; w < block.length; w++) {
      diagonals[w] = block[w][old + w];
    }
    substituteForward(block, 0, old, workers);
    Matrices.addDots(new Dots(block, block, 0, old), -1, block, old, workers);
    for (int w = 0; w < block.length; w++) {
      substituteForward(block[w], old, size);
      if (!accept(block[w], diagonals[w], firstSides[w], secondSides[w])) {
        return w;
      }
    }
    return block.length;
  }

  /** Takes a row that has been substituted, and finds its pivot. */
  private boolean accept(double[] row, double diagonal, double firstSide, double secondSide) {
    double remainder = diagonal - Vectors.dot(row, row, 0, size);
    if (!(remainder > tolerance * diagonal)) {
      return false;
    }
    makeRoom();
    double pivot = Math.sqrt(remainder);
    row[size] = pivot;
    rows[size] = row;
    inversePivots[size] = 1 / pivot;
    first[size] = (firstSide - Vectors.dot(row, first, 0, size)) / pivot;
    second[size] = (secondSide - Vectors.dot(row, second, 0, size)) / pivot;
    size++;
    return true;
  }

  /** Deletes a row, and restores the triangle with Givens rotations. */
  public void remove(int removed) {
    size--;
    System.arraycopy(rows, removed + 1, rows, removed, size - removed);
    double[] cos = new double[size];
    double[] sin = new double[size];
    for (int k = removed; k < size; k++) {
      double[] row = rows[k];
      // Each step of a rotation waits for the last, so two rows take theirs side by side.
      if ((k - removed) % 2 == 1) {
        rotate(row, cos, sin, k - 1, k);
      } else if (k + 1 < size) {
        rotateTwo(row, rows[k + 1], cos, sin, removed, k);
      } else {
        rotate(row, cos, sin, removed, k);
      }
      double length = Math.sqrt(row[k] * row[k] + row[k + 1] * row[k + 1]);
      cos[k] = row[k] / length;
      sin[k] = row[k + 1] / length;
      row[k] = length;
      inversePivots[k] = 1 / length;
    }
    rotateTwo(first, second, cos, sin, removed, size);
  }

  /** Rotates each entry in a range with the next. */
  private static void rotate(double[] x, double[] cos, double[] sin, int from, int to) {
    double carried = x[from];
    for (int k = from; k < to; k++) {
      double next = x[k + 1];
      x[k] = cos[k] * carried + sin[k] * next;
      carried = cos[k] * next - sin[k] * carried;
    }
    x[to] = carried;
  }

  private static void rotateTwo(
      double[] x, double[] y, double[] cos, double[] sin, int from, int to) {
    double ofX = x[from];
    double ofY = y[from];
    for (int k = from; k < to; k++) {
      x[k] = cos[k] * ofX + sin[k] * x[k + 1];
      ofX = cos[k] * x[k + 1] - sin[k] * ofX;
      y[k] = cos[k] * ofY + sin[k] * y[k + 1];
      ofY = cos[k] * y[k + 1] - sin[k] * ofY;
    }
    x[to] = ofX;
    y[to] = ofY;
  }

  /** Solves L L' x = (first side) + multiple * (second side). */
  public void solve(double multiple, double[] x) {
    System.arraycopy(first, 0, x, 0, size);
    Vectors.add(x, multiple, second, 0, size);
    substituteBack(x);
  }

  /** Overwrites x with the solution of L' z = x. */
  public void substituteBack(double[] x) {
    int end = size;
    for (; end >= 4; end -= 4) {
      substituteFourBack(x, end - 4);
    }
    for (int k = end - 1; k >= 0; k--) {
      x[k] *= inversePivots[k];
      Vectors.add(x, -x[k], rows[k], 0, k);
    }
  }

  private void substituteFourBack(double[] x, int k) {
    double[] b = rows[k + 1];
    double[] c = rows[k + 2];
    double[] d = rows[k + 3];
    x[k + 3] *= inversePivots[k + 3];
    x[k + 2] = (x[k + 2] - x[k + 3] * d[k + 2]) * inversePivots[k + 2];
    x[k + 1] = (x[k + 1] - x[k + 3] * d[k + 1] - x[k + 2] * c[k + 1]) * inversePivots[k + 1];
    x[k] = (x[k] - x[k + 3] * d[k] - x[k + 2] * c[k] - x[k + 1] * b[k]) * inversePivots[k];
    Vectors.add4(x, -x[k], rows[k], -x[k + 1], b, -x[k + 2], c, -x[k + 3], d, 0, k);
  }

  /** Overwrites x with the solution of L z = x. */
  public void substituteForward(double[] x) {
    substituteForward(x, 0, size);
  }

  /** Solves for a range of entries, from which the earlier ones' part has been taken off. */
  private void substituteForward(double[] x, int from, int to) {
    double[] sums = new double[4];
    int k = from;
    for (; k + 4 <= to; k += 4) {
      substituteFourForward(x, from, k, sums);
    }
    for (; k < to; k++) {
      x[k] = (x[k] - Vectors.dot(rows[k], x, from, k)) * inversePivots[k];
    }
  }

  private void substituteFourForward(double[] x, int from, int k, double[] sums) {
    double[] b = rows[k + 1];
    double[] c = rows[k + 2];
    double[] d = rows[k + 3];
    Vectors.dots4(rows[k], b, c, d, x, from, k, sums, 0);
    x[k] = (x[k] - sums[0]) * inversePivots[k];
    x[k + 1] = (x[k + 1] - sums[1] - x[k] * b[k]) * inversePivots[k + 1];
    x[k + 2] = (x[k + 2] - sums[2] - x[k] * c[k] - x[k + 1] * c[k + 1]) * inversePivots[k + 2];
    x[k + 3] =
        (x[k + 3] - sums[3] - x[k] * d[k] - x[k + 1] * d[k + 1] - x[k + 2] * d[k + 2])
            * inversePivots[k + 3];
  }

  /**
   * Substitutes forward in a block, by halves, so that nearly all the work is in matrix products.
   */
  private void substituteForward(double[][] block, int from, int to, Workers workers) {
    if (to - from < 2 * NARROWEST_PRODUCT) {
      for (double[] row : block) {
        substituteForward(row, from, to);
      }
      return;
    }
    int middle = from + (to - from) / 8 * 4;
    substituteForward(block, from, middle, workers);
    Matrices.addDots(
        new Dots(block, Arrays.copyOfRange(rows, middle, to), from, middle),
        -1,
        block,
        middle,
        workers);
    substituteForward(block, middle, to, workers);
  }

  private void makeRoom() {
    if (size == rows.length) {
      int capacity = Math.max(24, 2 * size);
      rows = Arrays.copyOf(rows, capacity);
      inversePivots = Arrays.copyOf(inversePivots, capacity);
      first = Arrays.copyOf(first, capacity);
      second = Arrays.copyOf(second, capacity);
    }
  }
}
