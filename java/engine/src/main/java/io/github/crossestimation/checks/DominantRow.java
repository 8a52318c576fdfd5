package io.github.crossestimation.checks;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.GroupCentring;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.estimand.Kind;
import io.github.crossestimation.estimand.Response;
import io.github.crossestimation.learn.FoldDealer;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.trial.Notes;
import org.jspecify.annotations.Nullable;

/**
 * The row that holds most of its arm's variance: the first that holds too much, or else the one
 * that holds most.
 */
record DominantRow(double share, boolean isTooMuch, String sentence) {
  /** In an arm this large a row is named if it holds half the variance; in a smaller one, more. */
  private static final double ROWS_FOR_HALF = 50;

  /** Centring is done once a round leaves this share of the squares. */
  private static final double SETTLED = 0.99;

  /** Whether one row holds too large a share of the variance of an arm of this size. */
  static boolean isTooMuch(double share, double size) {
    double fromTiny = (size - FoldDealer.TINY_ARM) / (ROWS_FOR_HALF - FoldDealer.TINY_ARM);
    return share > Math.max(0.5, 1 - fromTiny / 2);
  }

  /** {@code units} has the number that each row stands for, or is null if each is one. */
  static DominantRow of(
      Design design, double[] values, Response response, double @Nullable [] units) {
    DominantRow most = new DominantRow(0, false, "");
    double[] centred = lessArmsAndBlocks(design, values, units);
    for (int row = 0; design.weights() != null && row < centred.length; row++) {
      centred[row] *= design.weight(row);
    }
    Groups arms = Groups.of(design.armOfRow(), design.arms());
    for (int arm = 0; arm < arms.count() && !most.isTooMuch; arm++) {
      int[] rows = arms.members(arm);
      int worst = rows[0];
      double squares = 0;
      double size = 0;
      for (int row : rows) {
        size += units == null ? 1 : units[row];
        squares += centred[row] * centred[row] * (units == null ? 1 : units[row]);
        worst = Math.abs(centred[row]) > Math.abs(centred[worst]) ? row : worst;
      }
      double share = centred[worst] * centred[worst] / squares;
      // A rare event is not an outlier to be checked. The warning of skew covers it.
      boolean tooMuch = isTooMuch(share, size) && !Descriptives.isBinary(response.columns().get(0));
      if (tooMuch || share > most.share) {
        most = new DominantRow(share, tooMuch, describe(design, response, worst, share));
      }
    }
    return most;
  }

  /** A censored time holds much of the variance by the others' fate, and not by its own value. */
  private static String describe(Design design, Response response, int row, double share) {
    return "Row "
        + design.rowNumber(row)
        + ", whose outcome is "
        + Labels.number(response.recorded().get(0)[row])
        + ", holds "
        + Math.round(100 * share)
        + "% of the variance in arm \""
        + design.armLabels().get(design.armOfRow()[row])
        + (response.metric().kind().is(Kind.Property.TIME_TO_EVENT)
            ? "\", as with few events or few at risk. Check its status"
            : "\". Check that value")
        + (design.weights() != null ? " and its weight" : "")
        + (design.isBlocked() ? " and the others in its block" : "")
        + ": the estimate and its interval rest on it."
        + Notes.HOW_TO_CHECK;
  }

  /** Where the blocks' shares differ, taking off one set of means disturbs the other. */
  private static double[] lessArmsAndBlocks(
      Design design, double[] outcomes, double @Nullable [] units) {
    GroupCentring arms = new GroupCentring(design.armOfRow());
    double[] centred = arms.centre(outcomes, units);
    if (design.isBlocked()) {
      GroupCentring blocks = new GroupCentring(design.blockOfRow());
      double before = Double.POSITIVE_INFINITY;
      while (Vectors.dot(centred, centred) < SETTLED * before) {
        before = Vectors.dot(centred, centred);
        centred = arms.centre(blocks.centre(centred, units), units);
      }
    }
    return centred;
  }
}
