package io.github.crossestimation.learn.auto;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.GroupCentring;
import io.github.crossestimation.linalg.Descriptives;

/** The kinds of outcome that the default treats differently. */
enum OutcomeShape {
  ORDINARY,
  BINARY,

  /** Such as spending, where the largest values are real and carry most of the variance. */
  LONG_TAILED;

  private static final double SKEWNESS_OF_A_LONG_TAIL = 2;

  static OutcomeShape of(Experiment experiment) {
    if (Descriptives.isBinary(experiment.outcomes())) {
      return BINARY;
    }
    Design design = experiment.design();
    double[] centred =
        new GroupCentring(design.whereWeighed(design.armOfRow())).centre(experiment.outcomes());
    int farthest = 0;
    for (int i = 0; i < centred.length; i++) {
      farthest = Math.abs(centred[i]) > Math.abs(centred[farthest]) ? i : farthest;
    }
    // One stray value is no tail.
    centred[farthest] = 0;
    return Math.abs(Descriptives.skewness(Descriptives.centred(centred))) > SKEWNESS_OF_A_LONG_TAIL
        ? LONG_TAILED
        : ORDINARY;
  }
}
