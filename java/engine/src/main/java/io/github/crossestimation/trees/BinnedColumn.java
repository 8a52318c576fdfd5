package io.github.crossestimation.trees;

import io.github.crossestimation.data.Column;
import java.util.Arrays;

/** A covariate as trees see it: a bin or level for each row. */
sealed interface BinnedColumn {
  /** A numeric column. */
  sealed interface Ordered extends BinnedColumn {
    BinEdges edges();
  }

  /** One unsigned byte a row. */
  record Bytes(BinEdges edges, byte[] bins) implements Ordered {}

  /** The bins of the rows that are stored; every other row is in the bin of 0. */
  record Scattered(BinEdges edges, int[] rows, byte[] bins, int zeroBin) implements Ordered {
    int binOfRow(int row) {
      int found = Arrays.binarySearch(rows, row);
      return found >= 0 ? bins[found] & 0xff : zeroBin;
    }
  }

  /** Levels in no order. */
  record Levels(int[] codes, int count) implements BinnedColumn {}

  static BinnedColumn of(Column.Numeric column) {
    BinEdges edges = BinEdges.of(column);
    // Above one value in sixteen, a byte a row takes no more memory than the column itself.
    boolean scattered =
        column instanceof Column.Sparse && column.values().length < column.length() / 16;
    double[] values = scattered ? column.values() : column.toArray();
    byte[] bins = new byte[values.length];
    for (int k = 0; k < bins.length; k++) {
      bins[k] = (byte) edges.binOf(values[k]);
    }
    return scattered
        ? new Scattered(edges, ((Column.Sparse) column).rows(), bins, edges.binOf(0))
        : new Bytes(edges, bins);
  }

  /** A missing level becomes one more. */
  static BinnedColumn of(Column.Categorical column) {
    int named = column.levels().size();
    return new Levels(
        Arrays.stream(column.codes()).map(code -> code < 0 ? named : code).toArray(), named + 1);
  }
}
