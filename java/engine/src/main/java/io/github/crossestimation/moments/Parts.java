package io.github.crossestimation.moments;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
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

  public int[] partOfRow() {
    return partOfRow;
  }

  public double @Nullable [] weightOfRow() {
    return weightOfRow;
  }

  public double @Nullable [] sortedWeights() {
    return sortedWeights;
  }

  /** A copy of a column with its rows in sorted order. */
  public Column.Numeric sort(Column.Numeric column) {
    if (!(column instanceof Column.Sparse sparse)) {
      return new Column.Dense(gather(column.values()));
    }
    int[] partOfEntry = new int[sparse.rows().length];
    for (int k = 0; k < partOfEntry.length; k++) {
      partOfEntry[k] = partOfRow[sparse.rows()[k]];
    }
    int[] entries = Groups.of(partOfEntry, count()).order();
    int[] positions = new int[entries.length];
    double[] values = new double[entries.length];
    for (int k = 0; k < entries.length; k++) {
      positions[k] = positionOfRow[sparse.rows()[entries[k]]];
      values[k] = sparse.values()[entries[k]];
    }
    return new Column.Sparse(rows(), positions, values);
  }

  private double[] gather(double[] values) {
    return PlainArrays.pick(values, groups.order());
  }
}
