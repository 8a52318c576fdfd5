package io.github.crossestimation.moments;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Workers;
import java.util.List;

/** Copies a run of rows out of columns, in tiles that stay in cache. */
public final class Transposition {
  private static final int TILE_ROWS = 64;

  private Transposition() {}

  /** Sets {@code rows[i][j]} to row {@code first + i} of column j, for {@code i < count}. */
  public static void fill(
      double[][] rows, List<Column.Numeric> columns, int first, int count, Workers workers) {
    workers
        .forWork(2.0 * count * columns.size())
        .forRanges(
            count,
            TILE_ROWS,
            (from, to) -> {
              int j = 0;
              while (j < columns.size()) {
                if (fourDense(columns, j)) {
                  copyFour(rows, columns, j, first, from, to);
                  j += 4;
                } else {
                  copyOne(rows, columns.get(j), j, first, from, to);
                  j++;
                }
              }
            });
  }

  private static boolean fourDense(List<Column.Numeric> columns, int j) {
    for (int k = j; k < j + 4; k++) {
      if (k >= columns.size() || columns.get(k) instanceof Column.Sparse) {
        return false;
      }
    }
    return true;
  }

  private static void copyFour(
      double[][] rows, List<Column.Numeric> columns, int j, int first, int from, int to) {
    double[] a = columns.get(j).values();
    double[] b = columns.get(j + 1).values();
    double[] c = columns.get(j + 2).values();
    double[] d = columns.get(j + 3).values();
    Vectors.transposeFour(a, b, c, d, first, rows, j, from, to);
  }

  private static void copyOne(
      double[][] rows, Column.Numeric column, int j, int first, int from, int to) {
    double[] values = column.values();
    if (column instanceof Column.Sparse sparse) {
      for (int i = from; i < to; i++) {
        rows[i][j] = 0;
      }
      for (int k = sparse.firstFrom(first + from);
          k < values.length && sparse.rows()[k] < first + to;
          k++) {
        rows[sparse.rows()[k] - first][j] = values[k];
      }
    } else {
      for (int i = from; i < to; i++) {
        rows[i][j] = values[first + i];
      }
    }
  }
}
