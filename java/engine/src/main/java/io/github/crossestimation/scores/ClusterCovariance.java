package io.github.crossestimation.scores;

import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.Vectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The covariance of the clusters' deviations if rows are independent: a diagonal matrix less V V',
 * where V has a column for each cell, since a cell's residuals add up to 0.
 */
final class ClusterCovariance {
  private final double[] diagonal;
  private final int cells;
  private final IntStream.Builder rowsOfV = IntStream.builder();
  private final IntStream.Builder columnsOfV = IntStream.builder();
  private final DoubleStream.Builder valuesOfV = DoubleStream.builder();

  ClusterCovariance(int clusters, int cells) {
    diagonal = new double[clusters];
    this.cells = cells;
  }

  /**
   * Adds a cluster's part in a cell, with its variance before centring and its share of the cell.
   */
  void add(int cluster, int cell, double variance, double share) {
    diagonal[cluster] += variance;
    rowsOfV.add(cluster);
    columnsOfV.add(cell);
    valuesOfV.add(Math.sqrt(variance * share));
  }

  /** Satterthwaite's tr(G)^2 / tr(G^2). It can be asked for once. */
  double degreesOfFreedom() {
    int[] rows = rowsOfV.build().toArray();
    int[] columns = columnsOfV.build().toArray();
    double[] values = valuesOfV.build().toArray();
    double trace = Vectors.sum(diagonal) - Vectors.dot(values, values);
    double ofSquare = Vectors.dot(diagonal, diagonal);
    for (int k = 0; k < values.length; k++) {
      ofSquare -= 2 * diagonal[rows[k]] * values[k] * values[k];
    }
    Groups byRow = Groups.of(rows, diagonal.length);
    Groups byColumn = Groups.of(columns, cells);
    // V V' and V' V have the same sum of squares, so the cheaper one is formed.
    ofSquare +=
        pairsWithin(byRow) < pairsWithin(byColumn)
            ? squaresOfGram(byColumn, columns, byRow, rows, values)
            : squaresOfGram(byRow, rows, byColumn, columns, values);
    return ofSquare > 0 ? trace * trace / ofSquare : 0;
  }

  private static double pairsWithin(Groups groups) {
    return IntStream.range(0, groups.count())
        .mapToDouble(group -> Math.pow(groups.size(group), 2))
        .sum();
  }

  /** The sum of the squared products of every two vectors, which share entries along some lines. */
  private static double squaresOfGram(
      Groups vectors, int[] vectorOf, Groups lines, int[] lineOf, double[] values) {
    double[] products = new double[vectors.count()];
    int[] touched = new int[products.length];
    double sum = 0;
    for (int vector = 0; vector < products.length; vector++) {
      int count = 0;
      for (int k : vectors.members(vector)) {
        for (int at = lines.starts()[lineOf[k]]; at < lines.starts()[lineOf[k] + 1]; at++) {
          int other = lines.order()[at];
          double product = values[k] * values[other];
          if (products[vectorOf[other]] == 0 && product > 0) {
            touched[count++] = vectorOf[other];
          }
          products[vectorOf[other]] += product;
        }
      }
      for (int k = 0; k < count; k++) {
        sum += products[touched[k]] * products[touched[k]];
        products[touched[k]] = 0;
      }
    }
    return sum;
  }
}
