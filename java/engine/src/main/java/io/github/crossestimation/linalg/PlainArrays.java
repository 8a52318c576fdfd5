package io.github.crossestimation.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Makes, picks from and converts arrays, with no arithmetic on their values. */
public final class PlainArrays {
  private PlainArrays() {}

  /** For hot code, where {@code new double[rows][columns]} would be a slow call into the JVM. */
  public static double[][] zeros(int rows, int columns) {
    double[][] matrix = new double[rows][];
    for (int row = 0; row < rows; row++) {
      matrix[row] = new double[columns];
    }
    return matrix;
  }

  public static double[] filled(int length, double value) {
    double[] x = new double[length];
    Arrays.fill(x, value);
    return x;
  }

  /** The integers from 0 to {@code count - 1}. */
  public static int[] indices(int count) {
    return range(0, count);
  }

  public static int[] range(int from, int to) {
    int[] indices = new int[to - from];
    for (int i = 0; i < indices.length; i++) {
      indices[i] = from + i;
    }
    return indices;
  }

  public static double[] pick(double[] values, int[] indices) {
    double[] picked = new double[indices.length];
    for (int k = 0; k < picked.length; k++) {
      picked[k] = values[indices[k]];
    }
    return picked;
  }

  /** Some rows of a matrix, not copied. */
  public static double[][] pick(double[][] rows, int[] indices) {
    double[][] picked = new double[indices.length][];
    for (int k = 0; k < picked.length; k++) {
      picked[k] = rows[indices[k]];
    }
    return picked;
  }

  public static int[] pick(int[] values, int[] indices) {
    int[] picked = new int[indices.length];
    for (int k = 0; k < picked.length; k++) {
      picked[k] = values[indices[k]];
    }
    return picked;
  }

  public static double[] concatenate(List<double[]> pieces) {
    int length = 0;
    for (double[] piece : pieces) {
      length += piece.length;
    }
    double[] all = new double[length];
    int at = 0;
    for (double[] piece : pieces) {
      System.arraycopy(piece, 0, all, at, piece.length);
      at += piece.length;
    }
    return all;
  }

  public static List<Double> toList(double[] values) {
    List<Double> list = new ArrayList<>(values.length);
    for (double value : values) {
      list.add(value);
    }
    return list;
  }

  public static List<List<Double>> toLists(double[][] matrix) {
    return Arrays.stream(matrix).map(row -> List.copyOf(toList(row))).toList();
  }

  /** The indices below a count that are not in a set. */
  public static int[] indicesOutside(BitSet unwanted, int count) {
    int[] indices = new int[count - unwanted.cardinality()];
    for (int k = 0, at = unwanted.nextClearBit(0); k < indices.length; k++) {
      indices[k] = at;
      at = unwanted.nextClearBit(at + 1);
    }
    return indices;
  }

  /** The places of the values that are NaN. */
  public static BitSet notNumbers(double[] values) {
    BitSet places = new BitSet();
    for (int k = 0; k < values.length; k++) {
      if (Double.isNaN(values[k])) {
        places.set(k);
      }
    }
    return places;
  }
}
