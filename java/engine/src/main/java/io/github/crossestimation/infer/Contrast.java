package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;

/**
 * How an arm's mean is compared with the control's. All are marginal effects. The last three get
 * their tests and intervals on the log scale, by the delta method.
 */
public enum Contrast {
  /** The arm's mean less the control's. */
  DIFFERENCE,
  /** The arm's mean over the control's: for a binary outcome, the risk ratio. */
  RATIO,
  /** The ratio less 1. */
  LIFT,
  /** The ratio of the odds, for an outcome between 0 and 1. */
  ODDS_RATIO;

  /** The scale on which this contrast is a difference. */
  @Internal
  public double link(double mean) {
    return switch (this) {
      case DIFFERENCE -> mean;
      case RATIO, LIFT -> Math.log(mean);
      case ODDS_RATIO -> Math.log(mean / (1 - mean));
    };
  }

  double inverse(double linked) {
    return switch (this) {
      case DIFFERENCE -> linked;
      case RATIO, LIFT -> Math.exp(linked);
      case ODDS_RATIO -> 1 / (1 + Math.exp(-linked));
    };
  }

  @Internal
  public double linkSlope(double mean) {
    return switch (this) {
      case DIFFERENCE -> 1;
      case RATIO, LIFT -> 1 / mean;
      case ODDS_RATIO -> 1 / (mean * (1 - mean));
    };
  }
}
