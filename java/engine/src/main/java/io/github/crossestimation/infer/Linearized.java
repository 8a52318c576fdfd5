package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;

/**
 * A smooth function of the joint means, to first order: its value, and its gradient there. An
 * effect's value is on the scale of its test, where 0 is no effect.
 */
@Internal
public record Linearized(double value, Gradient gradient) {
  /** An arm's mean of one column, less the control's. */
  public static Linearized difference(JointMeans means, int column, int arm) {
    Gradient difference = means.againstControl(column, arm);
    return new Linearized(means.difference(difference), difference);
  }
}
