package io.github.crossestimation.learn;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Workers;
import java.util.List;
import java.util.stream.IntStream;

/** Applies slopes to an experiment's encoded covariates. */
final class LinearPrediction {
  private static final int ROWS_PER_TASK = 8192;

  private LinearPrediction() {}

  /**
   * Columns are measured from their overall mean. A huge level then costs no accuracy, and the
   * folds' differing slopes add no offset of their own.
   */
  static Predictions of(
      Experiment experiment,
      double[][][] slopes,
      Folds folds,
      Diagnostics diagnostics,
      Workers allWorkers) {
    List<Column.Numeric> columns = experiment.covariates().features().columns();
    int arms = experiment.arms().size();
    int[] used = usedColumns(slopes, columns.size());
    Workers workers = allWorkers.forWork((double) used.length * experiment.rows());
    double[] means = new double[used.length];
    workers.forEach(used.length, k -> means[k] = mean(columns.get(used[k])));
    double[][] predictions = new double[arms][experiment.rows()];
    int[] foldOfRow = folds.ofRows();
    workers.forRanges(
        experiment.rows(),
        ROWS_PER_TASK,
        (from, to) -> {
          double[] slope = new double[slopes.length];
          double[][] constants = new double[arms][slopes.length];
          for (int k = 0; k < used.length; k++) {
            for (int arm = 0; arm < arms; arm++) {
              for (int fold = 0; fold < slope.length; fold++) {
                slope[fold] = slopes[fold][arm][used[k]];
              }
              if (columns.get(used[k]) instanceof Column.Sparse sparse) {
                addSparse(predictions[arm], slope, foldOfRow, sparse, from, to);
                Vectors.add(constants[arm], -means[k], slope, 0, slope.length);
              } else {
                addDense(
                    predictions[arm],
                    slope,
                    foldOfRow,
                    columns.get(used[k]).values(),
                    means[k],
                    from,
                    to);
              }
            }
          }
          for (int arm = 0; arm < arms; arm++) {
            for (int i = from; i < to; i++) {
              predictions[arm][i] += constants[arm][foldOfRow[i]];
            }
          }
        });
    return new Predictions(predictions, folds.count() > 1, diagnostics)
        .withCulprit(new LinearCulprit(experiment, slopes, folds, predictions));
  }

  private static void addDense(
      double[] sums,
      double[] slope,
      int[] foldOfRow,
      double[] values,
      double mean,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      sums[i] += slope[foldOfRow[i]] * (values[i] - mean);
    }
  }

  private static void addSparse(
      double[] sums, double[] slope, int[] foldOfRow, Column.Sparse column, int from, int to) {
    int[] rows = column.rows();
    for (int k = column.firstFrom(from); k < rows.length && rows[k] < to; k++) {
      sums[rows[k]] += slope[foldOfRow[rows[k]]] * column.values()[k];
    }
  }

  static double mean(Column.Numeric column) {
    return column instanceof Column.Sparse
        ? Vectors.sum(column.values()) / column.length()
        : Vectors.mean(column.values());
  }

  private static int[] usedColumns(double[][][] slopes, int columns) {
    boolean[] used = new boolean[columns];
    for (double[][] fold : slopes) {
      for (double[] arm : fold) {
        for (int j = 0; j < columns; j++) {
          used[j] |= arm[j] != 0;
        }
      }
    }
    return IntStream.range(0, columns).filter(j -> used[j]).toArray();
  }
}
