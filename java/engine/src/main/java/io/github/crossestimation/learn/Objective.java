package io.github.crossestimation.learn;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.Series;

/**
 * What a stack makes small: the variances of the differences from the control, or of each arm's
 * residuals.
 */
final class Objective {
  private Objective() {}

  /**
   * By term and unit: deviations whose squares add up to it. They are linear in the outcome and the
   * predictions.
   */
  static double[][] deviations(Design design, Measurements data) {
    boolean byArm = design.wantsOutcomes();
    JointMeans means = JointMeans.of(byArm ? data.residuals() : data);
    double[][] terms = new double[design.arms() - (byArm ? 0 : 1)][];
    for (int term = 0; term < terms.length; term++) {
      terms[term] =
          means.deviations(
              byArm
                  ? new Gradient(
                      new int[] {means.keys().entry(Series.OUTCOME, term)}, new double[] {1})
                  : means.againstControl(Series.OUTCOME, term + 1));
    }
    return terms;
  }
}
