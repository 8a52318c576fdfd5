package io.github.crossestimation.products;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.Arrays;
import java.util.List;

/** Finds the indicators of a last factor with many levels, such as a trial's blocks. */
final class TrailingLevels {
  /** Fewer levels cost little in a Cholesky factor. */
  private static final int MANY = 100;

  private TrailingLevels() {}

  /** Their number; 0 if they are few, or if they span another column, as sites span a region. */
  static int count(List<Column.Numeric> columns, int rows) {
    int first = columns.size();
    int[] levelOfRow =
        new int[first >= MANY && columns.get(first - 1) instanceof Column.Sparse ? rows : 0];
    while (levelOfRow.length > 0
        && first > 0
        && columns.get(first - 1) instanceof Column.Sparse level
        && Arrays.stream(level.rows()).allMatch(row -> levelOfRow[row] == 0)
        && Arrays.stream(level.values()).allMatch(value -> value == 1)) {
      int number = columns.size() - --first;
      Arrays.stream(level.rows()).forEach(row -> levelOfRow[row] = number);
    }
    int levels = columns.size() - first;
    return levels < MANY
            || columns.subList(0, first).stream()
                .anyMatch(column -> isFixedBy(column, levelOfRow, levels))
        ? 0
        : levels;
  }

  private static boolean isFixedBy(Column.Numeric column, int[] levelOfRow, int levels) {
    double[] ofLevel = PlainArrays.filled(levels + 1, Double.NaN);
    for (int row = 0; row < levelOfRow.length; row++) {
      double value = column.valueAt(row);
      if (value != ofLevel[levelOfRow[row]] && !Double.isNaN(ofLevel[levelOfRow[row]])) {
        return false;
      }
      ofLevel[levelOfRow[row]] = value;
    }
    return true;
  }
}
