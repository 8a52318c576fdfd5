package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.Contrast;

/** Something that an analysis may be asked for, and that some kinds of outcome do not support. */
public enum Feature {
  COMPLIERS("The effect on compliers is"),
  FACTORIAL("A factorial is"),
  NO_BLOCKS("Stratifying a trial without blocks is"),
  MISSING_MODEL("A model of missing outcomes, or of censoring, is"),
  DROPOUT("A model of dropout is"),
  BOUNDS("Bounds under attrition are"),
  DELTA("A shift of the missing outcomes is"),
  PLANTED_EFFECT("An added effect is"),
  FIXED_MODEL("A model that was fitted elsewhere is"),
  DIFFERENCE("A difference is"),
  RATIO("Contrast.RATIO is"),
  LIFT("Contrast.LIFT is"),
  ODDS_RATIO("Contrast.ODDS_RATIO is");

  private final String subject;

  Feature(String subject) {
    this.subject = subject;
  }

  public static Feature of(Contrast contrast) {
    return valueOf(contrast.name());
  }

  /** The error that refuses this feature beside something else. */
  public IllegalArgumentException refusedFor(String other, String advice) {
    return new IllegalArgumentException(subject + " not supported for " + other + ". " + advice);
  }
}
