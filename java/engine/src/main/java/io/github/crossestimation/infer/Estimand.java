package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;

/** A smooth function of the joint means. The delta method gives it a test and an interval. */
@Internal
public interface Estimand {
  /** Its value on the scale of the test, where 0 is no effect, and its gradient there. */
  record Linearized(double value, Gradient gradient) {}

  String label();

  /** Refuses means at which it is not defined. */
  Linearized at(JointMeans means);

  /** What turns a value on the scale of the test into the one reported. */
  Contrast contrast();
}
