package io.github.crossestimation.moments;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;

/**
 * Each column's mean and centred sum of squares in each arm and fold. A column that is constant
 * there gets a sum of exactly 0, so no tolerance has to decide what counts as constant.
 */
public final class PartStatistics {
  private final int arms;
  private final int folds;
  private final long[] rows;
  private final double[] weights;
  private final double[][] means;
  private final double[][] squares;

  /** One arm's rows, weight, and column means and centred sums of squares, over some folds. */
  public record Pooled(long rows, double weight, double[] means, double[] squares) {}

  private PartStatistics(int arms, int folds, int columns) {
    this.arms = arms;
    this.folds = folds;
    rows = new long[arms * folds];
    weights = new double[arms * folds];
    means = new double[arms * folds][columns];
    squares = new double[arms * folds][columns];
  }

  /** Ready for {@link #measure} to fill in each column. */
  public PartStatistics(Parts parts, int columns) {
    this(parts.arms(), parts.folds(), columns);
    double[] sortedWeights = parts.sortedWeights();
    for (int part = 0; part < rows.length; part++) {
      rows[part] = (long) parts.start(part + 1) - parts.start(part);
      weights[part] =
          sortedWeights == null
              ? (double) rows[part]
              : Vectors.sum(
                  Arrays.copyOfRange(sortedWeights, parts.start(part), parts.start(part + 1)));
    }
  }

  public static PartStatistics of(List<Column.Numeric> columns, Parts parts, Workers workers) {
    PartStatistics statistics = new PartStatistics(parts, columns.size());
    workers
        .forWork(4.0 * columns.size() * parts.rows())
        .forRanges(
            columns.size(),
            16,
            (from, to) -> {
              for (int j = from; j < to; j++) {
                statistics.measure(j, parts.sort(columns.get(j)), parts);
              }
            });
    return statistics;
  }

  /** The statistics from the moments of each arm and fold. */
  public static PartStatistics of(Moments[][] moments) {
    int columns = moments[0][0].width();
    PartStatistics statistics = new PartStatistics(moments.length, moments[0].length, columns);
    for (int part = 0; part < statistics.rows.length; part++) {
      Moments cell = moments[part / statistics.folds][part % statistics.folds];
      statistics.rows[part] = cell.rows();
      statistics.weights[part] = cell.weight();
      for (int j = 0; j < columns; j++) {
        statistics.means[part][j] = cell.mean(j);
        statistics.squares[part][j] = cell.scatter(j, j);
      }
    }
    return statistics;
  }

  /** Records a column whose rows are in the parts' sorted order. */
  public void measure(int column, Column.Numeric sorted, Parts parts) {
    double[] values = sorted.values();
    double[] weightOfValue = parts.sortedWeights();
    if (weightOfValue != null && sorted instanceof Column.Sparse sparse) {
      weightOfValue = PlainArrays.pick(weightOfValue, sparse.rows());
    }
    int from = 0;
    for (int part = 0; part < rows.length; part++) {
      int to = parts.end(part, sorted, from);
      if (to > from && weights[part] > 0) {
        if (weightOfValue == null) {
          measurePart(column, part, values, from, to);
        } else {
          measureWeightedPart(column, part, values, weightOfValue, from, to);
        }
      }
      from = to;
    }
  }

  private void measurePart(int column, int part, double[] values, int from, int to) {
    double zeros = weights[part] - (to - from);
    double origin = zeros > 0 ? 0 : values[from];
    double mean = origin + Descriptives.sumAbout(origin, values, from, to) / weights[part];
    means[part][column] = mean;
    squares[part][column] = zeros * mean * mean + Descriptives.squaresAbout(mean, values, from, to);
  }

  private void measureWeightedPart(
      int column, int part, double[] values, double[] weightOfValue, int from, int to) {
    double storedWeight = 0;
    double origin = 0;
    for (int k = from; k < to; k++) {
      storedWeight += weightOfValue[k];
      origin = weightOfValue[k] > 0 ? values[k] : origin;
    }
    double zeros = weights[part] - storedWeight;
    origin = zeros > 0 ? 0 : origin;
    double sum = 0;
    for (int k = from; k < to; k++) {
      sum += weightOfValue[k] * (values[k] - origin);
    }
    double mean = origin + sum / weights[part];
    double sumOfSquares = Math.max(0, zeros) * mean * mean;
    for (int k = from; k < to; k++) {
      sumOfSquares += weightOfValue[k] * (values[k] - mean) * (values[k] - mean);
    }
    means[part][column] = mean;
    squares[part][column] = sumOfSquares;
  }

  public int arms() {
    return arms;
  }

  public int folds() {
    return folds;
  }

  public int columns() {
    return means[0].length;
  }

  public long rows(int arm, int fold) {
    return rows[arm * folds + fold];
  }

  public double weight(int arm, int fold) {
    return weights[arm * folds + fold];
  }

  public double mean(int arm, int fold, int column) {
    return means[arm * folds + fold][column];
  }

  public double squares(int arm, int fold, int column) {
    return squares[arm * folds + fold][column];
  }

  /**
   * Pools an arm's folds, but for {@code heldOut} (-1 for none). The squares are about each fold's
   * own mean if {@code withinFolds}, and about the pooled mean otherwise.
   */
  public Pooled pool(int arm, int heldOut, boolean withinFolds) {
    long count = 0;
    double weight = 0;
    double[] mean = new double[columns()];
    double[] sumOfSquares = new double[columns()];
    for (int fold = 0; fold < folds; fold++) {
      int part = arm * folds + fold;
      count += fold == heldOut ? 0 : rows[part];
      if (fold == heldOut || weights[part] == 0) {
        continue;
      }
      double share = weights[part] / (weight + weights[part]);
      double between = withinFolds ? 0 : weight * share;
      absorb(part, share, between, mean, sumOfSquares);
      weight += weights[part];
    }
    return new Pooled(count, weight, mean, sumOfSquares);
  }

  private void absorb(
      int part, double share, double between, double[] mean, double[] sumOfSquares) {
    double[] gap = means[part].clone();
    Vectors.add(gap, -1, mean, 0, gap.length);
    Vectors.add(mean, share, gap, 0, gap.length);
    Vectors.add(sumOfSquares, 1, squares[part], 0, gap.length);
    for (int j = 0; between != 0 && j < gap.length; j++) {
      sumOfSquares[j] += between * gap[j] * gap[j];
    }
  }
}
