package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;

/**
 * An outcome or a prediction, as the cells of a {@link Layout} see it. Both arrays are linear in
 * the rows' values, so a linear formula for rows holds for them too.
 *
 * @param level what to add to every mean; kept apart so that differences lose nothing to it
 * @param means by cell
 * @param deviations by arm and slot. Over a cell's slots, the products of two variables' deviations
 *     add up to the covariance of their means. An arm in which all are 0 may have none.
 */
public record Variable(double level, double[] means, double[][] deviations) {
  static final double[] NONE = {};

  public static Variable zero(Layout layout) {
    double[][] deviations = new double[layout.arms][];
    Arrays.fill(deviations, NONE);
    return new Variable(0, new double[layout.units.length], deviations);
  }

  /** {@code a * x + b * y}, for deviations of which either may be none. */
  static double[] sum(double a, double[] x, double b, double[] y) {
    double[] sum = new double[Math.max(x.length, y.length)];
    Vectors.add(sum, a, x, 0, x.length);
    Vectors.add(sum, b, y, 0, y.length);
    return sum;
  }

  public Variable times(double factor) {
    return factor == 1 ? this : plus(factor - 1, this);
  }

  Variable plus(double multiple, Variable other) {
    double[][] sums = new double[deviations.length][];
    for (int arm = 0; arm < sums.length; arm++) {
      sums[arm] = sum(1, deviations[arm], multiple, other.deviations[arm]);
    }
    return new Variable(level + multiple * other.level, sum(1, means, multiple, other.means), sums);
  }
}
