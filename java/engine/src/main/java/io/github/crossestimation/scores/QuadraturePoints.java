package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.GaussRule;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.SquareRoot;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.CellMoments;
import io.github.crossestimation.moments.Moments;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Quadrature points that replace the rows of a summary's cell: a few pseudo-units that add the same
 * to a variance. For any smooth f, the sum of f(w) w^2 (1, x - mean)(1, x - mean)' over the rows is
 * that of f(weight) (one, values)(one, values)' over these.
 *
 * @param values by column, and then by point
 * @param means the cell's, by column
 */
public record QuadraturePoints(double[] weights, double[] ones, double[][] values, double[] means) {
  /** A unit's part in the variance of a weighted mean begins with this power of its weight. */
  private static final int FIRST_POWER = 2;

  /** How many a cell with so many columns can have. */
  public static int mostFor(int columns, boolean weighted) {
    return (columns + 1) * (weighted ? (CellMoments.POWERS - FIRST_POWER) / 2 : 1);
  }

  public static QuadraturePoints of(CellMoments cell) {
    return cell.hasWeights() ? ofWeighted(cell) : ofEqual(cell.plain());
  }

  /** A square root of the scatter, and one more for the mean. */
  private static QuadraturePoints ofEqual(Moments rows) {
    int count = rows.width() + 1;
    double[] ones = new double[count];
    ones[count - 1] = Math.sqrt(rows.weight());
    double[][] values =
        Arrays.stream(SquareRoot.of(rows.matrix()))
            .map(row -> Arrays.copyOf(row, count))
            .toArray(double[][]::new);
    return new QuadraturePoints(PlainArrays.filled(count, 1), ones, values, rows.means());
  }

  private static QuadraturePoints ofWeighted(CellMoments cell) {
    double[] means = cell.weighted().means();
    double most = cell.mostWeight();
    GaussRule rule =
        GaussRule.of(
            IntStream.range(FIRST_POWER, CellMoments.POWERS)
                .mapToObj(
                    power ->
                        sumsAbout(
                            means,
                            cell.byPower()
                                .get(power)
                                .reweighted(Math.pow(most, FIRST_POWER - power))))
                .toList());
    double[] weights =
        Arrays.stream(rule.nodes())
            .map(node -> Math.max(cell.leastWeight(), Math.min(1, node) * most))
            .toArray();
    return new QuadraturePoints(
        weights, rule.entries()[means.length], Arrays.copyOf(rule.entries(), means.length), means);
  }

  /** The sums of products of the columns less an origin, and last of a column of ones. */
  private static double[][] sumsAbout(double[] origin, Moments rows) {
    int size = origin.length + 1;
    double[] gaps = PlainArrays.filled(size, 1);
    for (int j = 0; j < origin.length; j++) {
      gaps[j] = rows.mean(j) - origin[j];
    }
    double[][] scatter = rows.matrix();
    double[][] sums = new double[size][];
    for (int j = 0; j < size; j++) {
      sums[j] = j < origin.length ? Arrays.copyOf(scatter[j], size) : new double[size];
      Vectors.add(sums[j], rows.weight() * gaps[j], gaps, 0, size);
    }
    return sums;
  }

  /** A copy of these points for combinations of the columns, each measured from an origin. */
  public QuadraturePoints combine(double[][] coefficients, double[] origin) {
    double[] gaps = means.clone();
    Vectors.add(gaps, -1, origin, 0, gaps.length);
    double[][] combined = new double[coefficients.length][weights.length];
    double[] centres = new double[coefficients.length];
    int[] all = PlainArrays.indices(values.length);
    for (int k = 0; k < combined.length; k++) {
      Vectors.addCombination(
          combined[k], coefficients[k], values, all, all.length, 0, weights.length);
      centres[k] = Vectors.dot(coefficients[k], gaps);
    }
    return new QuadraturePoints(weights, ones, combined, centres);
  }
}
