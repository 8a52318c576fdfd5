package io.github.crossestimation;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.summary.AggregateLine;
import io.github.crossestimation.summary.ArmFigures;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes a summary from published or logged figures: each arm's count, with a rate, or with a mean
 * and a standard deviation. Figures of the same outcome, arm and block are pooled. Immutable.
 *
 * <pre>{@code
 * TrialMoments summary =
 *     TrialAggregates.none().withRate("bought", "old", 5000, 0.1).withRate("bought", "new", 5000, 0.11).summary();
 * }</pre>
 */
public final class TrialAggregates {
  private final List<AggregateLine> lines;

  /** The block of the figures that come next, or an empty text. */
  private final String block;

  private TrialAggregates(List<AggregateLine> lines, String block) {
    this.lines = lines;
    this.block = block;
  }

  /** The empty set of figures, to which each arm's are then added. */
  public static TrialAggregates none() {
    return new TrialAggregates(List.of(), "");
  }

  /**
   * A copy in which the figures that follow are of this block. Arms are compared within blocks, as
   * they must be within days while a test is ramped up.
   */
  public TrialAggregates inBlock(String label) {
    return new TrialAggregates(lines, label);
  }

  /**
   * A copy with more units of an outcome that is 0 or 1, of which this share are 1.
   *
   * @throws IllegalArgumentException if there is no unit, or the rate is not from 0 to 1
   */
  public TrialAggregates withRate(String outcome, String arm, long units, double rate) {
    requireUnits(units);
    if (!(rate >= 0 && rate <= 1)) {
      throw new IllegalArgumentException(
          "Without a standard deviation a mean is a rate, from 0 to 1, but that of arm \""
              + arm
              + "\" is "
              + Labels.number(rate)
              + ". Divide a count of events by the units, or a percentage by 100; for any other"
              + " outcome give its standard deviation.");
    }
    return with(outcome, arm, ArmFigures.ofRate(units, rate), Double.NaN);
  }

  /**
   * A copy with more units of any outcome. The standard deviation is of the units, with a divisor
   * of n - 1.
   *
   * @throws IllegalArgumentException if there is no unit, a figure is not finite or too extreme to
   *     square, or the standard deviation is negative
   */
  public TrialAggregates withMean(
      String outcome, String arm, long units, double mean, double standardDeviation) {
    requireUnits(units);
    Require.squarable("The mean", Math.abs(Require.finite("The mean", new double[] {mean})[0]));
    String called = "The standard deviation";
    Require.notNegative(called, Require.finite(called, new double[] {standardDeviation}));
    Require.squarable(called, standardDeviation);
    return with(outcome, arm, ArmFigures.ofMean(units, mean, standardDeviation), standardDeviation);
  }

  /**
   * The summary of these figures, for {@link CrossEstimation#analyse(TrialMoments, String)}. It has
   * no covariates, and no covariance between its outcomes.
   *
   * @throws IllegalArgumentException if there are no figures, only some have a block, or an outcome
   *     has none for some arm
   */
  public TrialMoments summary() {
    Require.atLeast("The number of outcomes", lines.size(), 1);
    Summarizer usual = Summarizer.withDefaults();
    return new TrialMoments(ArmFigures.summarize(lines, usual.folds(), usual.seed()));
  }

  private static void requireUnits(long units) {
    if (units < 1) {
      throw new IllegalArgumentException(
          "Each figure needs at least one unit, but one has " + units + ".");
    }
  }

  private TrialAggregates with(String outcome, String arm, ArmFigures figures, double deviation) {
    List<AggregateLine> more = new ArrayList<>(lines);
    more.add(new AggregateLine(outcome, block, arm, figures, deviation));
    return new TrialAggregates(more, block);
  }
}
