package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Design;
import java.util.LinkedHashSet;
import java.util.Set;

/** What an analysis has to tell its user, each thing once. */
public final class Notes {
  public static final String CONSTANT_OUTCOME =
      "The outcome is constant, so there is no effect, no variance and no test.";

  /** What was done that was not asked for. */
  final Set<String> notes = new LinkedHashSet<>();

  /** What may make the result less than it seems. */
  final Set<String> warnings = new LinkedHashSet<>();

  Notes() {}

  public static String tinyArm(Design design, int folds) {
    return "The smallest arm has only "
        + design.unitsInSmallestArm()
        + " "
        + design.unitName()
        + "s, so "
        + (folds < 2 ? "there is no adjustment." : "the adjustment uses " + folds + " folds.");
  }
}
