package io.github.crossestimation.products;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.Parts;
import java.util.Arrays;
import java.util.List;

/**
 * The sparse ones among {@link SortedColumns}, one after another in flat arrays, so that a sweep
 * reads memory in order. A range is one of parts.
 */
final class SparseEntries {
  private final Parts parts;
  private final int[] positions;
  private final double[] entries;

  /** Where each column's entries begin in each part. It is empty if no column is sparse. */
  private final int[] starts;

  private final int stride;

  /** Makes room for the columns, which may then be stored from several threads. */
  SparseEntries(List<Column.Numeric> columns, Parts parts) {
    this.parts = parts;
    stride = parts.count() + 1;
    // A stream would load classes, which a small first call feels.
    boolean any = false;
    for (Column.Numeric column : columns) {
      any |= column instanceof Column.Sparse;
    }
    starts = new int[any ? Math.multiplyExact(columns.size(), stride) : 0];
    int count = 0;
    for (int j = 0; j < columns.size(); j++) {
      if (columns.get(j) instanceof Column.Sparse sparse) {
        starts[j * stride] = count;
        count = Math.addExact(count, sparse.values().length);
      }
    }
    positions = new int[count];
    entries = new double[count];
  }

  boolean any() {
    return starts.length > 0;
  }

  void store(int column, Column.Sparse sorted, double[] rootWeights) {
    int first = start(column, 0);
    int[] rows = sorted.rows();
    System.arraycopy(rows, 0, positions, first, rows.length);
    for (int k = 0; k < rows.length; k++) {
      entries[first + k] = sorted.values()[k] * rootWeights[rows[k]];
    }
    for (int part = 0; part < parts.count(); part++) {
      starts[column * stride + part + 1] =
          first + parts.end(part, sorted, start(column, part) - first);
    }
  }

  void add(double[] target, double factor, int column, int from, int to) {
    Vectors.sparseAdd(target, factor, positions, entries, start(column, from), start(column, to));
  }

  double dot(int column, double[] vector, int from, int to) {
    return Vectors.sparseDot(positions, entries, start(column, from), start(column, to), vector);
  }

  void addWeighted(double[] target, double factor, int column, double[] weights) {
    for (int k = start(column, 0), end = start(column, parts.count()); k < end; k++) {
      target[positions[k]] += factor * weights[positions[k]] * entries[k];
    }
  }

  double weightedSquares(int column, double[] weights) {
    double sum = 0;
    for (int k = start(column, 0), end = start(column, parts.count()); k < end; k++) {
      sum += weights[positions[k]] * entries[k] * entries[k];
    }
    return sum;
  }

  Column.Sparse copyOf(int column) {
    int first = start(column, 0);
    int end = start(column, parts.count());
    return new Column.Sparse(
        parts.rows(),
        Arrays.copyOfRange(positions, first, end),
        Arrays.copyOfRange(entries, first, end));
  }

  private int start(int column, int part) {
    return starts[column * stride + part];
  }
}
