package io.github.crossestimation.linalg;

/**
 * Loops over vectors. HotSpot vectorizes an update whose arrays share one index, but never a sum;
 * so updates are plain loops, and sums keep several accumulators.
 */
public final class Vectors {
  private Vectors() {}

  /** {@code y += c * x} over a range. */
  public static void add(double[] y, double c, double[] x, int from, int to) {
    for (int i = from; i < to; i++) {
      y[i] += c * x[i];
    }
  }

  /**
   * Four updates in one pass over {@code y}, which doubles the rate. Larger loops do not reliably
   * vectorize.
   */
  static void add4(
      double[] y,
      double c0,
      double[] x0,
      double c1,
      double[] x1,
      double c2,
      double[] x2,
      double c3,
      double[] x3,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      y[i] += c0 * x0[i] + c1 * x1[i] + c2 * x2[i] + c3 * x3[i];
    }
  }

  /** {@code y += sum of c[k] * x[which[k]]} for {@code k < count}, over a range. */
  public static void addCombination(
      double[] y, double[] c, double[][] x, int[] which, int count, int from, int to) {
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      add4(
          y,
          c[k],
          x[which[k]],
          c[k + 1],
          x[which[k + 1]],
          c[k + 2],
          x[which[k + 2]],
          c[k + 3],
          x[which[k + 3]],
          from,
          to);
    }
    for (; k < count; k++) {
      add(y, c[k], x[which[k]], from, to);
    }
  }

  /** {@code y += a * b}, entry by entry, as far as {@code a} goes. */
  public static void addProducts(double[] y, double[] a, double[] b) {
    for (int i = 0; i < a.length; i++) {
      y[i] += a[i] * b[i];
    }
  }

  public static void scale(double[] x, double factor) {
    for (int i = 0; i < x.length; i++) {
      x[i] *= factor;
    }
  }

  public static double dot(double[] x, double[] y) {
    return dot(x, y, 0, x.length);
  }

  public static double dot(double[] x, double[] y, int from, int to) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      s0 += x[i] * y[i];
      s1 += x[i + 1] * y[i + 1];
      s2 += x[i + 2] * y[i + 2];
      s3 += x[i + 3] * y[i + 3];
    }
    for (; i < to; i++) {
      s0 += x[i] * y[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Sets four neighbouring sums to the products of four vectors with {@code y}. */
  static void dots4(
      double[] x0,
      double[] x1,
      double[] x2,
      double[] x3,
      double[] y,
      int from,
      int to,
      double[] sums,
      int at) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int i = from; i < to; i++) {
      double value = y[i];
      s0 += x0[i] * value;
      s1 += x1[i] * value;
      s2 += x2[i] * value;
      s3 += x3[i] * value;
    }
    sums[at] = s0;
    sums[at + 1] = s1;
    sums[at + 2] = s2;
    sums[at + 3] = s3;
  }

  /** The products of four neighbouring rows with {@code y}, and then with {@code z}. */
  static void dots8(
      double[][] x, int first, double[] y, double[] z, int from, int to, double[] sums) {
    double[] x0 = x[first];
    double[] x1 = x[first + 1];
    double[] x2 = x[first + 2];
    double[] x3 = x[first + 3];
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double t0 = 0;
    double t1 = 0;
    double t2 = 0;
    double t3 = 0;
    for (int i = from; i < to; i++) {
      s0 += x0[i] * y[i];
      s1 += x1[i] * y[i];
      s2 += x2[i] * y[i];
      s3 += x3[i] * y[i];
      t0 += x0[i] * z[i];
      t1 += x1[i] * z[i];
      t2 += x2[i] * z[i];
      t3 += x3[i] * z[i];
    }
    sums[0] = s0;
    sums[1] = s1;
    sums[2] = s2;
    sums[3] = s3;
    sums[4] = t0;
    sums[5] = t1;
    sums[6] = t2;
    sums[7] = t3;
  }

  /** {@code sums[k] = x[which[k]] . y} over a range, for {@code k < count}. */
  public static void dots(
      double[][] x, int[] which, int count, double[] y, int from, int to, double[] sums) {
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      dots4(x[which[k]], x[which[k + 1]], x[which[k + 2]], x[which[k + 3]], y, from, to, sums, k);
    }
    for (; k < count; k++) {
      sums[k] = dot(x[which[k]], y, from, to);
    }
  }

  /** The sum of {@code values[k] * dense[positions[k]]} for k in a range. */
  public static double sparseDot(
      int[] positions, double[] values, int from, int to, double[] dense) {
    double even = 0;
    double odd = 0;
    int k = from;
    for (; k < to - 1; k += 2) {
      even += values[k] * dense[positions[k]];
      odd += values[k + 1] * dense[positions[k + 1]];
    }
    return even + (k < to ? odd + values[k] * dense[positions[k]] : odd);
  }

  /** Adds {@code c * values[k]} to {@code dense[positions[k]]} for k in a range. */
  public static void sparseAdd(
      double[] dense, double c, int[] positions, double[] values, int from, int to) {
    for (int k = from; k < to; k++) {
      dense[positions[k]] += c * values[k];
    }
  }

  /** The first place from {@code from} on whose size passes a bound, or else the length. */
  public static int nextLarger(double[] x, int from, double bound) {
    for (int i = from; i < x.length; i++) {
      if (Math.abs(x[i]) > bound) {
        return i;
      }
    }
    return x.length;
  }

  public static double sum(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value;
    }
    return sum;
  }

  /** Turns log weights into shares that add to 1. */
  public static void softmax(double[] x) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double value : x) {
      largest = Math.max(largest, value);
    }
    for (int i = 0; i < x.length; i++) {
      // Below this a share is lost in rounding, and the exponential is the costly part.
      x[i] = x[i] > largest - 40 ? Math.exp(x[i] - largest) : 0;
    }
    scale(x, 1 / sum(x));
  }

  /** Copies the lower triangle of a square matrix onto the upper, in tiles that stay in cache. */
  public static void mirror(double[][] matrix) {
    int tile = 32;
    for (int top = 0; top < matrix.length; top += tile) {
      int bottom = Math.min(matrix.length, top + tile);
      for (int j = 0; j < bottom; j++) {
        double[] target = matrix[j];
        for (int i = Math.max(top, j + 1); i < bottom; i++) {
          target[i] = matrix[i][j];
        }
      }
    }
  }

  /**
   * Copies four vectors' entry {@code shift + i} into row i, at {@code at}, for a range of rows.
   */
  public static void transposeFour(
      double[] a,
      double[] b,
      double[] c,
      double[] d,
      int shift,
      double[][] rows,
      int at,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      double[] row = rows[i];
      row[at] = a[shift + i];
      row[at + 1] = b[shift + i];
      row[at + 2] = c[shift + i];
      row[at + 3] = d[shift + i];
    }
  }
}
