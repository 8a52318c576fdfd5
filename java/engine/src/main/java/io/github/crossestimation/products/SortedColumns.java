package io.github.crossestimation.products;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.Dots;
import io.github.crossestimation.linalg.Kernel;
import io.github.crossestimation.linalg.Matrices;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.PartStatistics;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.moments.Transposition;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Columns with their rows sorted by arm and fold, and multiplied by the roots of their weights.
 *
 * <p>Dense columns are stored roughly centred and sparse ones not at all. A training set's centred
 * column is the stored one less an offset in each group: a part where centring is within folds, and
 * an arm where it is across them.
 */
public final class SortedColumns {
  private static final int SAMPLED_FOR_CENTRE = 7;

  /** A squared mean of this many variances costs the products no more than a digit. */
  private static final double FARTHEST_UNCENTRED = 9;

  /** A sparse column's values are scattered, and any column's loop takes time to start and end. */
  private static final double WORK_PER_ENTRY = 3;

  private static final double WORK_PER_COLUMN = 40;
  private static final double WORK_PER_TASK = 2e4;
  private static final double[] NO_VALUES = new double[0];

  public final Parts parts;
  final Centring centring;
  public final PartStatistics statistics;
  public final double[] rootWeights;

  /** The average work of a column's product with a vector, in a dense one's multiplications. */
  final double columnWork;

  /** Each dense column's values in sorted order. A sparse column has none here. */
  private final double[][] values;

  private final SparseEntries sparse;
  private final double[][] storedCentres;
  private final double[] withinFoldOffsets;

  SortedColumns(List<Column.Numeric> columns, Parts parts, Centring centring, Workers workers) {
    this.parts = parts;
    this.centring = centring;
    int width = columns.size();
    double stored = 0;
    for (Column.Numeric column : columns) {
      stored += column.values().length;
    }
    Heap.require(16 * stored, "A fit on " + parts.rows() + " rows and " + (width - 1) + " columns");
    sparse = new SparseEntries(columns, parts);
    columnWork = workOf(columns) / width;
    statistics = new PartStatistics(parts, width);
    values = new double[width][];
    storedCentres = new double[parts.arms()][width];
    withinFoldOffsets =
        new double[centring == Centring.WITHIN_FOLDS && sparse.any() ? width * parts.count() : 0];
    double[] weights = parts.sortedWeights();
    rootWeights =
        weights == null
            ? PlainArrays.filled(parts.rows(), 1)
            : Arrays.stream(weights).map(Math::sqrt).toArray();
    workers
        .forWork(8 * stored)
        .forRanges(
            width,
            1 + (int) (WORK_PER_TASK / columnWork),
            (from, to) -> {
              for (int j = from; j < to; j++) {
                Column.Numeric sorted = parts.sort(columns.get(j));
                statistics.measure(j, sorted, parts);
                if (sorted instanceof Column.Sparse entries) {
                  storeSparse(j, entries);
                } else {
                  storeDense(j, sorted.values(), sorted == columns.get(j));
                }
              }
            });
  }

  /** The work of all the columns' products with a vector, in a dense one's multiplications. */
  static double workOf(List<Column.Numeric> columns) {
    double work = 0;
    for (Column.Numeric column : columns) {
      int stored = column.values().length;
      work +=
          WORK_PER_COLUMN + (column instanceof Column.Sparse ? WORK_PER_ENTRY * stored : stored);
    }
    return work;
  }

  private void storeSparse(int j, Column.Sparse column) {
    values[j] = NO_VALUES;
    sparse.store(j, column, rootWeights);
    for (int part = 0; centring == Centring.WITHIN_FOLDS && part < parts.count(); part++) {
      withinFoldOffsets[j * parts.count() + part] =
          statistics.mean(part / parts.folds(), part % parts.folds(), j);
    }
  }

  /** A column that is {@code shared} with the caller is stored as it is, or else copied. */
  private void storeDense(int j, double[] given, boolean shared) {
    if (shared && isNearlyCentred(j)) {
      values[j] = given;
      return;
    }
    double[] column = shared ? given.clone() : given;
    values[j] = column;
    for (int arm = 0; arm < parts.arms(); arm++) {
      storedCentres[arm][j] = centring == Centring.ACROSS_FOLDS ? typicalValue(column, arm) : 0;
      for (int fold = 0; fold < parts.folds(); fold++) {
        double centre =
            centring == Centring.WITHIN_FOLDS
                ? statistics.mean(arm, fold, j)
                : storedCentres[arm][j];
        int part = arm * parts.folds() + fold;
        for (int i = parts.start(part), end = parts.start(part + 1); i < end; i++) {
          column[i] = (column[i] - centre) * rootWeights[i];
        }
      }
    }
  }

  private boolean isNearlyCentred(int j) {
    double mean = statistics.mean(0, 0, j);
    return parts.count() == 1
        && parts.sortedWeights() == null
        && centring != Centring.WITHIN_FOLDS
        && parts.rows() * mean * mean <= FARTHEST_UNCENTRED * statistics.squares(0, 0, j);
  }

  /**
   * The median of a few of an arm's values. A mean would not do: an outlier in one fold would drag
   * it far from the other folds' rows, and their products would cancel.
   */
  private double typicalValue(double[] column, int arm) {
    int first = parts.start(arm * parts.folds());
    long rows = (long) parts.start((arm + 1) * parts.folds()) - first;
    double[] sample = new double[SAMPLED_FOR_CENTRE];
    for (int k = 0; rows > 0 && k < sample.length; k++) {
      sample[k] = column[first + (int) (rows * k / sample.length)];
    }
    Arrays.sort(sample);
    return sample[sample.length / 2];
  }

  private boolean isDense(int column) {
    return values[column] != NO_VALUES;
  }

  /** Offsets by column and then group; groups have no entries where all would be 0. */
  public record Offsets(int groupsPerArm, int groups, double[] values) {}

  Offsets offsets(Scaling scaling) {
    if (centring != Centring.ACROSS_FOLDS) {
      int groupsPerArm = withinFoldOffsets.length == 0 ? 0 : parts.folds();
      return new Offsets(groupsPerArm, groupsPerArm * parts.arms(), withinFoldOffsets);
    }
    double[] offsets = new double[values.length * parts.arms()];
    for (int arm = 0; arm < parts.arms(); arm++) {
      double[] means = scaling.arms[arm].means();
      for (int j = 0; j < values.length; j++) {
        offsets[j * parts.arms() + arm] = means[j] - storedCentres[arm][j];
      }
    }
    return new Offsets(1, parts.arms(), offsets);
  }

  /** {@code target += factor * column} on a run of parts. */
  public void add(double[] target, double factor, int column, int fromPart, int toPart) {
    if (isDense(column)) {
      Vectors.add(target, factor, values[column], parts.start(fromPart), parts.start(toPart));
    } else {
      sparse.add(target, factor, column, fromPart, toPart);
    }
  }

  /** {@code target += combination} on a run of one arm's parts. */
  void add(double[] target, Combination combination, int arm, int fromPart, int toPart) {
    int[] columns = combination.columns();
    double[] factors = combination.byArm()[arm];
    if (sparse.any()) {
      for (int k = 0; k < columns.length; k++) {
        add(target, factors[k], columns[k], fromPart, toPart);
      }
    } else {
      Vectors.addCombination(
          target,
          factors,
          values,
          columns,
          columns.length,
          parts.start(fromPart),
          parts.start(toPart));
    }
  }

  /** {@code target += factor * weights * column}, entry by entry. */
  public void addWeighted(double[] target, double factor, int column, double[] weights) {
    double[] dense = values[column];
    for (int i = 0; i < dense.length; i++) {
      target[i] += factor * weights[i] * dense[i];
    }
    if (!isDense(column)) {
      sparse.addWeighted(target, factor, column, weights);
    }
  }

  public double weightedSquares(int column, double[] weights) {
    return isDense(column)
        ? Descriptives.weightedSquares(values[column], weights)
        : sparse.weightedSquares(column, weights);
  }

  public double dot(int column, double[] vector, int fromPart, int toPart, Kernel kernel) {
    return isDense(column)
        ? kernel.dot(values[column], vector, parts.start(fromPart), parts.start(toPart))
        : sparse.dot(column, vector, fromPart, toPart);
  }

  /** The products of stored columns with a vector, over one arm's rows. */
  double[] dots(int[] columns, double[] vector, int arm, Kernel kernel) {
    double[] dots = new double[columns.length];
    int fromPart = arm * parts.folds();
    int toPart = fromPart + parts.folds();
    if (sparse.any()) {
      for (int k = 0; k < columns.length; k++) {
        dots[k] = dot(columns[k], vector, fromPart, toPart, kernel);
      }
    } else {
      kernel.dots(
          values,
          columns,
          columns.length,
          vector,
          parts.start(fromPart),
          parts.start(toPart),
          dots);
    }
    return dots;
  }

  /** The dot products of some columns with several vectors, by vector and then column. */
  double[][] dots(int[] columns, double[][] vectors, int arm, Workers workers) {
    int fromPart = arm * parts.folds();
    int toPart = fromPart + parts.folds();
    double[][] dense = new double[columns.length][];
    int count = 0;
    for (int column : columns) {
      if (isDense(column)) {
        dense[count++] = values[column];
      }
    }
    double[][] dots = new double[vectors.length][columns.length];
    Matrices.addDots(
        new Dots(vectors, Arrays.copyOf(dense, count), parts.start(fromPart), parts.start(toPart)),
        1,
        dots,
        0,
        workers);
    // The dense columns' products come first, and are moved back to their places.
    for (int w = 0; count < columns.length && w < vectors.length; w++) {
      for (int k = columns.length - 1, next = count - 1; k >= 0; k--) {
        dots[w][k] =
            isDense(columns[k])
                ? dots[w][next--]
                : sparse.dot(columns[k], vectors[w], fromPart, toPart);
      }
    }
    return dots;
  }

  /** A combination's offset in one group. */
  static double offsetOf(Combination combination, int arm, Offsets offsets, int group) {
    double sum = 0;
    for (int k = 0; k < combination.columns().length; k++) {
      sum +=
          combination.byArm()[arm][k]
              * offsets.values()[combination.columns()[k] * offsets.groups() + group];
    }
    return sum;
  }

  /** The loss on one part. {@code scratch} has a place for every row. */
  FoldedRegression.Loss loss(
      Combination residual, int arm, int fold, Offsets offsets, double[] scratch) {
    int part = arm * parts.folds() + fold;
    Arrays.fill(scratch, parts.start(part), parts.start(part + 1), 0);
    add(scratch, residual, arm, part, part + 1);
    double offset =
        offsets.groups() == 0
            ? 0
            : offsetOf(residual, arm, offsets, centring == Centring.ACROSS_FOLDS ? arm : part);
    double squares = 0;
    double fourthPowers = 0;
    for (int i = parts.start(part); i < parts.start(part + 1); i++) {
      double error = scratch[i] - rootWeights[i] * offset;
      squares += error * error;
      fourthPowers +=
          rootWeights[i] > 0
              ? (error * error / rootWeights[i]) * (error * error / rootWeights[i])
              : 0;
    }
    return new FoldedRegression.Loss(statistics.weight(arm, fold), squares, fourthPowers);
  }

  /** The stored columns as rows, with sparse ones centred as dense ones are. */
  double[][] toRows(Workers workers) {
    List<Column.Numeric> columns = new ArrayList<>();
    for (int j = 0; j < values.length; j++) {
      columns.add(isDense(j) ? new Column.Dense(values[j]) : sparse.copyOf(j));
    }
    double[][] rows = new double[parts.rows()][values.length];
    Transposition.fill(rows, columns, 0, rows.length, workers);
    for (int part = 0; withinFoldOffsets.length > 0 && part < parts.count(); part++) {
      for (int i = parts.start(part); i < parts.start(part + 1); i++) {
        for (int j = 0; j < values.length; j++) {
          rows[i][j] -= rootWeights[i] * withinFoldOffsets[j * parts.count() + part];
        }
      }
    }
    return rows;
  }
}
