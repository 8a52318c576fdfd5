package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.TrainingSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Least squares on some columns and the levels of one factor, by conjugate gradients. The levels
 * are orthogonal but for their centring, so a few steps do what a Cholesky factor does in cubic
 * time.
 */
final class ManyLevels {
  private static final double SOLVED = 1e-27;
  private static final int MOST_STEPS = 200;

  private ManyLevels() {}

  /** The levels that lm would keep: all but the last, if they add up to the intercept. */
  static int[] independent(TrainingSet training, int[] levels) {
    double[] ones =
        Arrays.stream(levels).mapToDouble(f -> 1 / training.scaling.inverseScale[f]).toArray();
    double left =
        Vectors.dot(
            ones, PlainArrays.pick(training.multiply(new Coefficients(levels, ones)), levels));
    return levels.length > 0 && left <= NormalEquations.DEPENDENT_BELOW * Vectors.dot(ones, ones)
        ? Arrays.copyOf(levels, levels.length - 1)
        : levels;
  }

  /**
   * The scaled slopes, or null if the features are too nearly dependent. The first of them have the
   * given factor, which is the preconditioner.
   */
  static double @Nullable [] solve(
      TrainingSet training, int[] features, Cholesky factor, double[] correlations) {
    double[] slopes = new double[features.length];
    double[] residual = PlainArrays.pick(correlations, features);
    double[] direction = new double[features.length];
    double before = Double.POSITIVE_INFINITY;
    double first = Double.NaN;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] steepest = preconditioned(residual, factor);
      double size = Vectors.dot(residual, steepest);
      first = step == 0 ? size : first;
      if (size <= SOLVED * first) {
        return slopes;
      }
      Vectors.add(steepest, size / before, direction, 0, features.length);
      direction = steepest;
      double[] product =
          PlainArrays.pick(training.multiply(new Coefficients(features, direction)), features);
      double curvature = Vectors.dot(direction, product);
      if (curvature <= NormalEquations.DEPENDENT_BELOW * Vectors.dot(direction, direction)) {
        return null;
      }
      Vectors.add(slopes, size / curvature, direction, 0, features.length);
      Vectors.add(residual, -size / curvature, product, 0, features.length);
      before = size;
    }
    return null;
  }

  private static double[] preconditioned(double[] residual, Cholesky factor) {
    double[] leading = Arrays.copyOf(residual, factor.size());
    factor.substituteForward(leading);
    factor.substituteBack(leading);
    double[] all = residual.clone();
    System.arraycopy(leading, 0, all, 0, leading.length);
    return all;
  }
}
