package io.github.crossestimation.checks;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.GroupCentring;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.estimand.Metric;
import io.github.crossestimation.estimand.Response;
import io.github.crossestimation.features.ClusterMeans;
import io.github.crossestimation.learn.FoldDealer;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.scores.Gradient;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Warns of outcomes for which a t interval is doubtful, whatever the learner. */
public final class OutcomeChecks {
  /** In an arm this large a row is named if it holds half the variance; in a smaller one, more. */
  private static final double ROWS_FOR_HALF = 50;

  /** Beyond this skewness of the estimate itself, a 95% interval covers about 92% or less. */
  private static final double MOST_SKEW = 0.5;

  /** An outcome's skewness counts beyond this many of the standard errors of a normal one's. */
  private static final double STANDARD_ERRORS = 4;

  /** Centring is done once a round leaves this share of the squares. */
  private static final double SETTLED = 0.99;

  private OutcomeChecks() {}

  /** {@code learnt} is about the linearized outcome, on which the variance depends. */
  public static void run(Experiment learnt, Response response, Leaks leaks, Notes notes) {
    for (double[] column : response.recorded()) {
      leaks.check(column).forEach(notes::warn);
    }
    Dominant dominant = dominantRow(learnt.design(), learnt.outcomes(), response, null);
    if (dominant.isTooMuch()) {
      notes.warn(dominant.sentence());
    }
    warnOfSkew(learnt, notes);
  }

  /**
   * The row that holds most of its arm's variance: the first that holds too much, or else the one
   * that holds most.
   */
  public record Dominant(int rowNumber, double share, boolean isTooMuch, String sentence) {}

  /** {@code units} are those that each row stands for; null if each is one. */
  public static Dominant dominantRow(
      Design design, double[] values, Response response, double @Nullable [] units) {
    Dominant most = new Dominant(0, 0, false, "");
    double[] centred = lessArmsAndBlocks(design, values, units);
    for (int row = 0; design.weights() != null && row < centred.length; row++) {
      centred[row] *= design.weight(row);
    }
    Groups arms = Groups.of(design.armOfRow(), design.arms());
    for (int arm = 0; arm < arms.count(); arm++) {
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
      double fromTiny = (size - FoldDealer.TINY_ARM) / (ROWS_FOR_HALF - FoldDealer.TINY_ARM);
      // A rare event is not an outlier to be checked. The warning of skew covers it.
      boolean tooMuch =
          share > Math.max(0.5, 1 - fromTiny / 2)
              && !Descriptives.isBinary(response.columns().get(0));
      if (tooMuch || share > most.share()) {
        most =
            new Dominant(
                design.rowNumber(worst), share, tooMuch, describe(design, response, worst, share));
      }
      if (tooMuch) {
        break;
      }
    }
    return most;
  }

  /** A censored time holds much of the variance by the others' fate, and not by its own value. */
  private static String describe(Design design, Response response, int row, double share) {
    Metric metric = response.metric();
    boolean censored = metric.hasInfluenceValues() && metric.events(response.recorded()) != null;
    return "Row "
        + design.rowNumber(row)
        + ", whose outcome is "
        + Labels.number(response.recorded().get(0)[row])
        + ", holds "
        + Math.round(100 * share)
        + "% of the variance in arm \""
        + design.armLabels().get(design.armOfRow()[row])
        + (censored
            ? "\", as with few events or few at risk. Check its status"
            : "\". Check that value")
        + (design.weights() != null ? " and its weight" : "")
        + (design.isBlocked() ? " and the others in its block" : "")
        + ": the estimate and its interval rest on it.";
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

  /** Equal arms cancel each other's skew; unequal ones leave that of the smaller. */
  private static void warnOfSkew(Experiment experiment, Notes notes) {
    Design design = experiment.design();
    double[] ofUnits =
        design.isClustered()
            ? new ClusterMeans(experiment).toClusters(experiment.outcomes())
            : experiment.outcomes();
    // Taken over all arms, since a small arm that lacks its rare large values shows no skew.
    double found = Descriptives.skewness(new GroupCentring(design.cellOfUnit()).centre(ofUnits));
    boolean beyondChance = Math.abs(found) > STANDARD_ERRORS * Math.sqrt(6.0 / design.units());
    double skew = beyondChance ? found * forCentring(design) : 0;
    double forWeights = beyondChance && !design.isClustered() ? forWeights(design) : 1;
    for (int arm = 1; beyondChance && arm < design.arms(); arm++) {
      if (Math.abs(skew * forWeights * skewLeft(design, Gradient.ofDifference(arm, 0)))
          > MOST_SKEW) {
        notes.warn(
            "The outcome is skewed (skewness "
                + Labels.number(Math.round(10 * skew) / 10.0)
                + ") and arms \""
                + design.armLabels().get(arm)
                + "\" and \""
                + design.armLabels().get(0)
                + "\" differ in size, so the t interval may be too short on one side, and the"
                + " p-value too small. A randomization test, randomization_test() in R, stays"
                + " exact.");
        return;
      }
    }
  }

  /** Residuals about the mean of a small cell are less skewed than its units. This undoes that. */
  private static double forCentring(Design design) {
    double second = 0;
    double third = 0;
    for (long count : design.cellCounts().units()) {
      second += Math.max(0, count - 1.0) / design.units();
      third += count > 2 ? (count - 1.0) * (count - 2.0) / (double) count / design.units() : 0;
    }
    return third > 0 ? Math.pow(second, 1.5) / third : 1;
  }

  /** A weighted mean is more skewed than a plain one of as many rows, by this factor. */
  private static double forWeights(Design design) {
    double second = 0;
    double third = 0;
    for (int row = 0; row < design.rows(); row++) {
      second += Math.pow(design.weight(row), 2) / design.rows();
      third += Math.pow(design.weight(row), 3) / design.rows();
    }
    return third / Math.pow(second, 1.5);
  }

  /** The skewness of a contrast of the arms' means, for outcomes of skewness 1. */
  public static double skewLeft(Design design, Gradient contrast) {
    double second = 0;
    double third = 0;
    for (int block = 0; block < design.blocks(); block++) {
      int own = block;
      boolean hasAll =
          Arrays.stream(contrast.entries()).allMatch(arm -> design.unitsIn(own, arm) > 0);
      for (int k = 0; hasAll && k < contrast.entries().length; k++) {
        double units = design.unitsIn(block, contrast.entries()[k]);
        double weight = contrast.slopes()[k] * design.rowsInBlock(block) / units;
        second += units * weight * weight;
        third += units * weight * weight * weight;
      }
    }
    return third / Math.pow(second, 1.5);
  }
}
