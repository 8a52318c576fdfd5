package io.github.crossestimation.moments;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Weighted rows sorted into parts: one for each arm and fold, numbered {@code arm * folds + fold}.
 * A row whose fold is negative is in none.
 */
public final class Parts {
  private final int arms;
  private final int folds;
  private final int[] partOfRow;
  private final Groups groups;
  private final int[] positionOfRow;
  private final boolean inOrder;
  private final double @Nullable [] weightOfRow;
  private final double @Nullable [] sortedWeights;

  public Parts(int[] armOfRow, int arms, int[] foldOfRow, int folds, double @Nullable [] weights) {
    this.arms = arms;
    this.folds = folds;
    partOfRow = new int[armOfRow.length];
    for (int i = 0; i < partOfRow.length; i++) {
      partOfRow[i] = foldOfRow[i] < 0 ? -1 : armOfRow[i] * folds + foldOfRow[i];
    }
    groups = Groups.of(partOfRow, arms * folds);
    positionOfRow = new int[partOfRow.length];
    for (int position = 0; position < rows(); position++) {
      positionOfRow[groups.order()[position]] = position;
    }
    inOrder = Arrays.equals(groups.order(), PlainArrays.indices(partOfRow.length));
    weightOfRow = weights;
    sortedWeights = weights == null ? null : gather(weights);
  }

  public int arms() {
    return arms;
  }

  public int folds() {
    return folds;
  }

  public int count() {
    return arms * folds;
  }

  /** The number of rows that are in some part. */
  public int rows() {
    return groups.order().length;
  }

  /** The sorted position at which a part begins; {@code start(count())} is the end. */
  public int start(int part) {
    return groups.starts()[part];
  }

  /** The place where a part's values end in a sorted column, given where they begin. */
  public int end(int part, Column.Numeric sorted, int begin) {
    if (!(sorted instanceof Column.Sparse sparse)) {
      return start(part + 1);
    }
    int[] rows = sparse.rows();
    int end = part + 1 == count() ? rows.length : begin;
    for (int limit = start(part + 1); end < rows.length && rows[end] < limit; ) {
      end++;
    }
    return end;
  }

  public int[] partOfRow() {
    return partOfRow;
  }

  public double @Nullable [] weightOfRow() {
    return weightOfRow;
  }

  public double @Nullable [] sortedWeights() {
    return sortedWeights;
  }

  /** A column with its rows in sorted order: itself, if they are so already. */
  public Column.Numeric sort(Column.Numeric column) {
    if (inOrder) {
      return column;
    }
    if (!(column instanceof Column.Sparse sparse)) {
      return new Column.Dense(gather(column.values()));
    }
    int[] rows = sparse.rows();
    int[] next = new int[count() + 1];
    for (int row : rows) {
      next[partOfRow[row] + 1]++;
    }
    int placed = 0;
    for (int part = 1; part < next.length; part++) {
      placed += next[part];
      next[part] = placed - next[part];
    }
    int[] positions = new int[placed];
    double[] values = new double[placed];
    for (int k = 0; k < rows.length; k++) {
      if (partOfRow[rows[k]] >= 0) {
        int at = next[partOfRow[rows[k]] + 1]++;
        positions[at] = positionOfRow[rows[k]];
        values[at] = sparse.values()[k];
      }
    }
    return new Column.Sparse(rows(), positions, values);
  }

  private double[] gather(double[] values) {
    return PlainArrays.pick(values, groups.order());
  }
}
