package io.github.crossestimation;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.summary.ArmFigures;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Makes a summary from published or logged figures: each arm's count, with a rate, or with a mean
 * and a standard deviation. Figures of the same outcome and arm are pooled. Immutable.
 *
 * <pre>{@code
 * TrialMoments summary =
 *     TrialAggregates.none().withRate("bought", "old", 5000, 0.1).withRate("bought", "new", 5000, 0.11).summary();
 * }</pre>
 */
public final class TrialAggregates {
  /** The figures by outcome, and then by arm. */
  private final Map<String, Map<String, ArmFigures>> figures;

  private TrialAggregates(Map<String, Map<String, ArmFigures>> figures) {
    this.figures = figures;
  }

  public static TrialAggregates none() {
    return new TrialAggregates(Map.of());
  }

  /** A copy with more units of an outcome that is 0 or 1, of which this share are 1. */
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
    return with(outcome, arm, ArmFigures.ofRate(units, rate));
  }

  /**
   * A copy with more units of any outcome. The standard deviation is of the units, with a divisor
   * of n - 1.
   */
  public TrialAggregates withMean(
      String outcome, String arm, long units, double mean, double standardDeviation) {
    requireUnits(units);
    Require.squarable("The mean", Math.abs(Require.finite("The mean", new double[] {mean})[0]));
    String called = "The standard deviation";
    Require.notNegative(called, Require.finite(called, new double[] {standardDeviation}));
    Require.squarable(called, standardDeviation);
    return with(outcome, arm, ArmFigures.ofMean(units, mean, standardDeviation));
  }

  /** It has no covariates, and no covariance between its outcomes. */
  public TrialMoments summary() {
    Require.atLeast("The number of outcomes", figures.size(), 1);
    Summarizer usual = Summarizer.withDefaults();
    return new TrialMoments(ArmFigures.summarize(figures, usual.folds(), usual.seed()));
  }

  private static void requireUnits(long units) {
    if (units < 1) {
      throw new IllegalArgumentException(
          "Each figure needs at least one unit, but one has " + units + ".");
    }
  }

  private TrialAggregates with(String outcome, String arm, ArmFigures more) {
    Map<String, Map<String, ArmFigures>> all = new LinkedHashMap<>(figures);
    Map<String, ArmFigures> byArm = new TreeMap<>(figures.getOrDefault(outcome, Map.of()));
    byArm.merge(arm, more, ArmFigures::plus);
    all.put(outcome, byArm);
    return new TrialAggregates(all);
  }
}
