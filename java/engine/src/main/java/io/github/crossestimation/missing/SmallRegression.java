package io.github.crossestimation.missing;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Weighted least squares on a few standardized columns and an intercept, factored once for many
 * outcomes. A column that depends on earlier ones is left out.
 */
final class SmallRegression {
  private static final double DEPENDENT_BELOW = 1e-9;
  private static final int MOST_ITERATIONS = 100;

  /** So many rows of every column stay in cache together. */
  private static final int ROWS_AT_ONCE = 1024;

  private final double[] weights;

  /** The intercept first. */
  private final double[][] columns;

  private final int[] kept;
  private final Cholesky factor = new Cholesky(DEPENDENT_BELOW);

  /** {@code ridge} is added to the diagonal of every column but the intercept. */
  SmallRegression(List<double[]> covariates, double[] weights, double ridge) {
    this.weights = weights;
    columns =
        Stream.concat(Stream.of(PlainArrays.filled(weights.length, 1)), covariates.stream())
            .toArray(double[][]::new);
    double[][] products = crossProducts();
    int[] usable = new int[columns.length];
    for (int j = 0; j < columns.length; j++) {
      usable[factor.size()] = j;
      double[] entries = PlainArrays.pick(products[j], Arrays.copyOf(usable, factor.size()));
      factor.append(entries, products[j][j] + (j == 0 ? 0 : ridge), 0, 0);
    }
    kept = Arrays.copyOf(usable, factor.size());
  }

  private double[][] crossProducts() {
    int width = columns.length;
    int[] all = PlainArrays.indices(width);
    double[][] products = new double[width][width];
    double[] weighted = new double[weights.length];
    double[] sums = new double[width];
    for (int from = 0; from < weights.length; from += ROWS_AT_ONCE) {
      int to = Math.min(weights.length, from + ROWS_AT_ONCE);
      for (int j = 0; j < width; j++) {
        double[] column = columns[j];
        for (int row = from; row < to; row++) {
          weighted[row] = weights[row] * column[row];
        }
        Vectors.dots(columns, all, j + 1, weighted, from, to, sums);
        Vectors.add(products[j], 1, sums, 0, j + 1);
      }
    }
    return products;
  }

  /** The fitted values for every row. Values of weight 0 must still be numbers. */
  double[] predict(double[] values) {
    // Measured from a value of the data, a constant is predicted exactly.
    double origin =
        IntStream.range(0, values.length)
            .filter(row -> weights[row] > 0)
            .mapToDouble(row -> values[row])
            .findFirst()
            .orElse(0);
    double[] terms = new double[values.length];
    Arrays.setAll(terms, row -> weights[row] * (values[row] - origin));
    double[] fitted = solveFor(terms);
    Arrays.setAll(fitted, row -> origin + fitted[row]);
    return fitted;
  }

  /** {@code X (X'WX)^-1 X' terms}. */
  double[] solveFor(double[] terms) {
    return combine(solve(dots(terms)));
  }

  private double[] dots(double[] terms) {
    double[] sums = new double[kept.length];
    Vectors.dots(columns, kept, kept.length, terms, 0, terms.length, sums);
    return sums;
  }

  private double[] solve(double[] sums) {
    factor.substituteForward(sums);
    factor.substituteBack(sums);
    return sums;
  }

  private double[] combine(double[] slopes) {
    double[] fitted = new double[weights.length];
    Vectors.addCombination(fitted, slopes, columns, kept, kept.length, 0, fitted.length);
    return fitted;
  }

  /**
   * Each row's chance from a logistic regression, given the weights of all the rows and of the
   * successes. Each slope has a standard normal prior, which keeps it finite where few rows fail.
   */
  static double[] logistic(List<double[]> covariates, double[] weights, double[] successes) {
    double share = Vectors.sum(successes) / Vectors.sum(weights);
    double[] slopes = new double[1 + covariates.size()];
    double[] logits = PlainArrays.filled(weights.length, Math.log(share / (1 - share)));
    double[] chances = PlainArrays.filled(weights.length, share);
    double[] terms = new double[weights.length];
    SmallRegression curvature = null;
    double before = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      if (curvature == null) {
        double[] working = new double[weights.length];
        Arrays.setAll(working, row -> weights[row] * chances[row] * (1 - chances[row]));
        curvature = new SmallRegression(covariates, working, 1);
      }
      Arrays.setAll(terms, row -> successes[row] - weights[row] * chances[row]);
      double[] gradient = curvature.dots(terms);
      for (int k = 1; k < gradient.length; k++) {
        gradient[k] -= slopes[curvature.kept[k]];
      }
      double[] move = curvature.solve(gradient.clone());
      // The squared length of the step, in standard errors.
      double size = Vectors.dot(move, gradient);
      if (size < 1e-6) {
        break;
      }
      Vectors.scale(move, 1 / Math.max(1, Math.sqrt(Vectors.dot(move, move))));
      Vectors.add(logits, 1, curvature.combine(move), 0, logits.length);
      Arrays.setAll(chances, row -> 1 / (1 + Math.exp(-logits[row])));
      for (int k = 0; k < move.length; k++) {
        slopes[curvature.kept[k]] += move[k];
      }
      // The curvature costs most, so it is kept for as long as the steps shrink fast.
      curvature = iteration == 0 || size > before / 30 ? null : curvature;
      before = size;
    }
    return chances;
  }
}
