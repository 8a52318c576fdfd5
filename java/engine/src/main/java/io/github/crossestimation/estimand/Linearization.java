package io.github.crossestimation.estimand;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import java.util.List;

/**
 * An outcome's first column, less multiples of its others. To first order, the effect's variance
 * depends on nothing else, so learners predict this in place of the first column. For a ratio it is
 * {@code numerator - ratio * denominator}.
 *
 * @param multiples by column after the first, and by arm
 */
public record Linearization(double[][] multiples) {
  /** Leaves the first column as it is. */
  public static Linearization none(int columns, int arms) {
    return new Linearization(new double[columns - 1][arms]);
  }

  /** The linearization of an outcome with two columns. */
  static Linearization of(double[] multipleByArm) {
    return new Linearization(new double[][] {multipleByArm});
  }

  /** The linearized column of some rows. */
  public double[] apply(List<double[]> columns, int[] armOfRow) {
    return add(-1, columns, armOfRow);
  }

  /** Linearizes one arm's moments in place. They end with the outcome's columns. */
  public void apply(Moments moments, int arm) {
    int first = moments.width() - 1 - multiples.length;
    for (int c = 1; c <= multiples.length; c++) {
      moments.addMultiple(first, -multiples[c - 1][arm], first + c);
    }
  }

  /** The first column, from the linearized one and the others. */
  public double[] undo(List<double[]> columns, int[] armOfRow) {
    return add(1, columns, armOfRow);
  }

  /**
   * The first column's predictions or slopes by arm, from the linearized one's and the others'.
   * Columns left off the end count as 0.
   */
  public double[][] undo(List<double[][]> columns) {
    double[][] first = columns.get(0).clone();
    for (int c = 1; c < columns.size() && c <= multiples.length; c++) {
      for (int arm = 0; arm < first.length; arm++) {
        first[arm] = first[arm].clone();
        Vectors.add(first[arm], multiples[c - 1][arm], columns.get(c)[arm], 0, first[arm].length);
      }
    }
    return first;
  }

  /** The variances of the arms' differences from the control in this column, added up. */
  public double variance(JointMeans means) {
    double sum = 0;
    for (int arm = 1; arm < means.keys().arms(); arm++) {
      Gradient difference = means.againstControl(0, arm);
      for (int c = 1; c <= multiples.length; c++) {
        double[] slopes = {multiples[c - 1][arm], -multiples[c - 1][0]};
        difference =
            difference.plus(-1, new Gradient(means.againstControl(c, arm).entries(), slopes));
      }
      sum += means.variance(difference);
    }
    return sum;
  }

  private double[] add(double sign, List<double[]> columns, int[] armOfRow) {
    double[] first = multiples.length == 0 ? columns.get(0) : columns.get(0).clone();
    for (int c = 1; c <= multiples.length; c++) {
      double[] other = columns.get(c);
      for (int row = 0; row < first.length; row++) {
        first[row] += sign * multiples[c - 1][armOfRow[row]] * other[row];
      }
    }
    return first;
  }
}
