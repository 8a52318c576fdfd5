package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import java.util.Locale;

/**
 * What an effect's figure is. Most outcomes are on the scale of the {@link Contrast} asked for; a
 * hazard ratio and a win probability have their own. All but a difference are tested on the log or
 * logit scale.
 */
public enum Scale {
  /** An arm's value less the control's, in the outcome's own unit. */
  DIFFERENCE,
  /** An arm's value over the control's. */
  RATIO,
  /** The ratio less 1, so that 0.05 is a rise of 5%. */
  LIFT,
  /** An arm's odds over the control's. */
  ODDS_RATIO,
  /** An arm's hazard over the control's, which is below 1 where events come later. */
  HAZARD_RATIO,
  /** The chance that a unit of an arm has a higher value than a control, with ties halved. */
  WIN_PROBABILITY,
  /** The win probability p as odds, p / (1 - p). */
  WIN_ODDS;

  @Internal
  public static Scale of(Contrast contrast) {
    return valueOf(contrast.name());
  }

  /** The figure of a treatment that does nothing: 0, 1, or one half. */
  public double noEffect() {
    return reported(0);
  }

  /** A figure, from its value on the scale of the test. */
  double reported(double tested) {
    return switch (this) {
      case DIFFERENCE -> tested;
      case LIFT -> Math.expm1(tested);
      case WIN_PROBABILITY -> 1 / (1 + Math.exp(-tested));
      case RATIO, ODDS_RATIO, HAZARD_RATIO, WIN_ODDS -> Math.exp(tested);
    };
  }

  /** The inverse of {@link #reported}; not finite for a figure that this scale cannot have. */
  double tested(double reported) {
    return switch (this) {
      case DIFFERENCE -> reported;
      case LIFT -> Math.log1p(reported);
      case WIN_PROBABILITY -> Math.log(reported / (1 - reported));
      case RATIO, ODDS_RATIO, HAZARD_RATIO, WIN_ODDS -> Math.log(reported);
    };
  }

  /** The derivative of {@link #reported}. */
  double slope(double tested) {
    return switch (this) {
      case DIFFERENCE -> 1;
      case WIN_PROBABILITY -> reported(tested) * reported(-tested);
      case RATIO, LIFT, ODDS_RATIO, HAZARD_RATIO, WIN_ODDS -> Math.exp(tested);
    };
  }

  /** Whether the effects of two arms against the control give the one's against the other. */
  boolean isTransitive() {
    return this != WIN_PROBABILITY && this != WIN_ODDS;
  }

  /** What messages call this scale. */
  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
