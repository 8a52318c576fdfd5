package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The influence of each control on one arm's effect on an {@link Index}, through the SDs. An SD
 * that is too large by some share takes that share off its part's effect.
 *
 * @param arms the rows of each arm that have the index
 * @param allControls how many rows gave the SDs, of which a subgroup has only some
 */
record ErrorOfScales(Design design, Groups arms, int arm, int allControls) {
  /**
   * A column whose mean in the control is that error, given each part's z-scores and their mean.
   */
  double[] column(List<double[]> scores, double[] index) {
    int[] controls = arms.members(0);
    double[] inMean = ArmWeights.of(design, ArmWeights.scope(design, arm));
    double[] errors = new double[controls.length];
    for (double[] part : scores) {
      double effect = mean(part, arms.members(arm), inMean) - mean(part, controls, inMean);
      Arrays.setAll(
          errors,
          k -> errors[k] + effect * (Math.pow(part[controls[k]], 2) - 1) / 2 / scores.size());
    }
    double share = (double) controls.length / allControls;
    addForOtherControls(errors, PlainArrays.pick(index, controls), share);
    double total = Arrays.stream(controls).mapToDouble(design::weight).sum();
    double[] column = new double[design.rows()];
    for (int k = 0; k < controls.length; k++) {
      // An SD counts each row by its own weight, whatever its block's share of controls.
      int row = controls[k];
      column[row] =
          inMean[row] > 0 ? share * errors[k] * design.weight(row) / total / inMean[row] : 0;
    }
    return column;
  }

  /**
   * The controls outside a subgroup move the SDs too, but not its means. So their variance is added
   * to the part of the errors that is uncorrelated with the index.
   */
  private static void addForOtherControls(double[] errors, double[] index, double share) {
    double[] residuals = Descriptives.centred(errors);
    double[] centred = Descriptives.centred(index);
    double all = Vectors.dot(residuals, residuals);
    double squares = Vectors.dot(centred, centred);
    Vectors.add(
        residuals,
        squares > 0 ? -Vectors.dot(residuals, centred) / squares : 0,
        centred,
        0,
        errors.length);
    double left = Vectors.dot(residuals, residuals);
    if (left > 1e-9 * all) {
      Vectors.add(
          errors, Math.sqrt(1 + (1 / share - 1) * all / left) - 1, residuals, 0, errors.length);
    }
  }

  private static double mean(double[] values, int[] rows, double[] weights) {
    double[] own = PlainArrays.pick(weights, rows);
    return Vectors.sum(own) > 0
        ? Vectors.dot(own, PlainArrays.pick(values, rows)) / Vectors.sum(own)
        : 0;
  }
}
