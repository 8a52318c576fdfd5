package io.github.crossestimation.learn;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import io.github.crossestimation.scores.Measurements;
import java.util.List;

/**
 * What a stack makes small: the variances of the differences from the control, or of each arm's
 * residuals.
 */
@Internal
public final class Objective {
  private Objective() {}

  /**
   * The deviations whose squares add up to the objective, by term and unit. They are linear in the
   * outcome and the predictions.
   */
  public static double[][] deviations(Design design, Layout layout, Measurements.Measured column) {
    Measurements data = new Measurements(layout, List.of(column));
    boolean byArm = design.wantsOutcomes();
    JointMeans means = JointMeans.of(byArm ? data.residuals() : data);
    double[][] terms = new double[design.arms() - (byArm ? 0 : 1)][];
    for (int term = 0; term < terms.length; term++) {
      terms[term] =
          means.deviations(
              byArm ? Gradient.of(means.keys().entry(0, term)) : means.againstControl(0, term + 1));
    }
    return terms;
  }
}
