package io.github.crossestimation.learn;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Features;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.Matrices;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;

/**
 * Applies slopes to encoded covariates. Columns are measured from their overall mean. A huge level
 * then costs no accuracy, and the folds' differing slopes add no offset of their own.
 */
final class LinearPrediction {
  /** Few enough for the sums of many outcomes to stay in cache. */
  private static final int ROWS_PER_TASK = 2048;

  private static final int COLUMNS_PER_PRODUCT = 12;

  private final Features features;
  private final double[][][] slopes;
  private final int[] foldOfRow;
  private final int[] dense;
  private final int[] sparse;
  private final double[][] predictions;

  private LinearPrediction(Features features, double[][][] slopes, Folds folds) {
    this.features = features;
    this.slopes = slopes;
    foldOfRow = folds.ofRows();
    boolean[] used = new boolean[features.size()];
    for (double[][] fold : slopes) {
      for (double[] model : fold) {
        for (int j = 0; j < used.length; j++) {
          used[j] |= model[j] != 0;
        }
      }
    }
    dense = among(used, Column.Dense.class);
    sparse = among(used, Column.Sparse.class);
    predictions = new double[slopes[0].length][foldOfRow.length];
  }

  /** Slopes are by fold, arm and column. */
  static Predictions of(
      Experiment experiment,
      double[][][] slopes,
      Folds folds,
      Diagnostics diagnostics,
      Workers workers) {
    return traced(
        experiment, slopes, folds, diagnostics, apply(experiment, slopes, folds, workers));
  }

  /** The held-out predictions of a batch of outcomes, in one pass over the columns. */
  static Predictions[] ofBatch(
      Experiment experiment, List<LinearFit> fits, Folds folds, Workers workers) {
    int arms = experiment.arms().size();
    double[][][] slopes = new double[folds.count()][fits.size() * arms][];
    for (int place = 0; place < fits.size(); place++) {
      double[][][] own = fits.get(place).withoutFold();
      for (int fold = 0; fold < slopes.length; fold++) {
        System.arraycopy(own[fold], 0, slopes[fold], place * arms, arms);
      }
    }
    double[][] all = apply(experiment, slopes, folds, workers);
    Predictions[] batch = new Predictions[fits.size()];
    for (int place = 0; place < batch.length; place++) {
      LinearFit fit = fits.get(place);
      batch[place] =
          traced(
              experiment.at(place),
              fit.withoutFold(),
              folds,
              fit.diagnostics(),
              Arrays.copyOfRange(all, place * arms, (place + 1) * arms));
    }
    return batch;
  }

  private static Predictions traced(
      Experiment experiment,
      double[][][] slopes,
      Folds folds,
      Diagnostics diagnostics,
      double[][] byArm) {
    return new Predictions(byArm, folds.count() > 1, diagnostics)
        .withInfluentialRow(new LinearInfluence(experiment, slopes, folds, byArm));
  }

  /** Turns slopes by fold, model and column into predictions by model and row. */
  private static double[][] apply(
      Experiment experiment, double[][][] slopes, Folds folds, Workers allWorkers) {
    LinearPrediction all = new LinearPrediction(experiment.covariates().features(), slopes, folds);
    Workers workers =
        allWorkers.forWork((double) (all.dense.length + all.sparse.length) * experiment.rows());
    workers.forEach(all.dense.length, k -> all.features.mean(all.dense[k]));
    workers.forRanges(experiment.rows(), ROWS_PER_TASK, (from, to) -> all.setDense(from, to));
    workers.forEach(all.predictions.length, all::addSparse);
    return all.predictions;
  }

  private int[] among(boolean[] used, Class<? extends Column> kind) {
    int[] found = new int[used.length];
    int count = 0;
    for (int j = 0; j < used.length; j++) {
      if (used[j] && kind.isInstance(features.columns().get(j))) {
        found[count++] = j;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /** One product for each fold: its slopes, by model, with its rows' values, by column. */
  private void setDense(int from, int to) {
    Groups byFold = Groups.of(Arrays.copyOfRange(foldOfRow, from, to), slopes.length);
    int[][] members = new int[slopes.length][];
    double[][][] sums = new double[slopes.length][][];
    double[][][] columns = new double[slopes.length][][];
    for (int fold = 0; fold < slopes.length; fold++) {
      members[fold] = byFold.members(fold);
      sums[fold] = new double[predictions.length][members[fold].length];
      columns[fold] = new double[Math.min(dense.length, COLUMNS_PER_PRODUCT)][members[fold].length];
    }
    double[][] factors = new double[predictions.length][];
    for (int first = 0; first < dense.length; first += COLUMNS_PER_PRODUCT) {
      int[] block =
          Arrays.copyOfRange(dense, first, Math.min(dense.length, first + COLUMNS_PER_PRODUCT));
      for (int fold = 0; fold < slopes.length; fold++) {
        for (int k = 0; k < block.length; k++) {
          gather(block[k], from, members[fold], columns[fold][k]);
        }
        for (int model = 0; model < factors.length; model++) {
          factors[model] = PlainArrays.pick(slopes[fold][model], block);
        }
        Matrices.addProduct(factors, Arrays.copyOf(columns[fold], block.length), sums[fold]);
      }
    }
    for (int model = 0; model < predictions.length; model++) {
      for (int fold = 0; fold < slopes.length; fold++) {
        for (int k = 0; k < members[fold].length; k++) {
          predictions[model][from + members[fold][k]] = sums[fold][model][k];
        }
      }
    }
  }

  private void gather(int column, int from, int[] rows, double[] target) {
    double[] values = features.columns().get(column).values();
    double mean = features.mean(column);
    for (int k = 0; k < rows.length; k++) {
      target[k] = values[from + rows[k]] - mean;
    }
  }

  private void addSparse(int model) {
    double[] constants = new double[slopes.length];
    double[] sums = predictions[model];
    for (int j : sparse) {
      Column.Sparse column = (Column.Sparse) features.columns().get(j);
      for (int k = 0; k < column.rows().length; k++) {
        sums[column.rows()[k]] +=
            slopes[foldOfRow[column.rows()[k]]][model][j] * column.values()[k];
      }
      for (int fold = 0; fold < constants.length; fold++) {
        constants[fold] -= features.mean(j) * slopes[fold][model][j];
      }
    }
    for (int i = 0; sparse.length > 0 && i < sums.length; i++) {
      sums[i] += constants[foldOfRow[i]];
    }
  }
}
