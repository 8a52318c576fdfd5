package io.github.crossestimation.lasso;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.products.Coefficients;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Predicts one fold's rows from the path that was fitted without them. */
final class HeldOutRows {
  private final List<Column.Numeric> columns;
  private final int[] rows;
  private final double[] offsets;
  private final LassoPath path;

  /** A column's held-out rows are picked when it first has a coefficient. */
  private final Column.@Nullable Numeric[] picked;

  HeldOutRows(List<Column.Numeric> columns, int[] rows, double[] offsets, LassoPath path) {
    this.columns = columns;
    this.rows = rows;
    this.offsets = PlainArrays.pick(offsets, rows);
    this.path = path;
    picked = new Column.Numeric[columns.size()];
  }

  /**
   * The predictions at a lambda. As in cv.glmnet, they are linear between the path's own lambdas,
   * and constant beyond them.
   */
  double[] predict(double lambda) {
    int after = 0;
    while (after + 1 < path.size() && path.lambda(after) > lambda) {
      after++;
    }
    int before = Math.max(0, after - 1);
    double share =
        before == after || lambda <= path.lambda(after)
            ? 1
            : (path.lambda(before) - lambda) / (path.lambda(before) - path.lambda(after));
    double intercept = (1 - share) * path.intercept(before) + share * path.intercept(after);
    Coefficients beta =
        path.nonZeroCoefficients(before).toward(path.nonZeroCoefficients(after), share);
    double[] predictions = PlainArrays.filled(rows.length, intercept);
    Vectors.add(predictions, 1, offsets, 0, rows.length);
    for (int k = 0; k < beta.size(); k++) {
      Column.Numeric column = column(beta.features()[k]);
      double[] values = column.values();
      if (column instanceof Column.Sparse sparse) {
        Vectors.sparseAdd(predictions, beta.values()[k], sparse.rows(), values, 0, values.length);
      } else {
        Vectors.add(predictions, beta.values()[k], values, 0, values.length);
      }
    }
    return predictions;
  }

  private Column.Numeric column(int index) {
    Column.Numeric column = picked[index];
    if (column == null) {
      column = (Column.Numeric) columns.get(index).pick(rows);
      picked[index] = column;
    }
    return column;
  }
}
