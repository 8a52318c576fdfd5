package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.CovariateBalance;
import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.estimand.Linearization;
import io.github.crossestimation.estimand.Metric;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Proportion;
import io.github.crossestimation.infer.Scale;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One outcome of a trial, before any adjustment.
 *
 * @param design its name in a result
 * @param range the least and the most that an arm's value could be
 * @param proportion null unless that value is one
 * @param slices the whole trial, and then its subgroups
 * @param events by slice and arm, among the slice's rows; empty if the outcome has none
 * @param curve null unless the outcome is one horizon of a curve
 * @param missing null unless its missing values are modelled, and could be shifted
 */
record TrialDescription(
    String design,
    CellCounts counts,
    Metric metric,
    Linearization linearization,
    double[] range,
    @Nullable Proportion proportion,
    boolean weighted,
    boolean modelsMissing,
    List<Slice> slices,
    List<long[]> events,
    CovariateBalance balance,
    @Nullable OnCurve curve,
    @Nullable MissingRows missing) {

  List<String> arms() {
    return counts.arms();
  }

  boolean hasDelta() {
    return missing != null && missing.hasDelta();
  }

  boolean outcomeVaries() {
    return range[0] < range[1];
  }

  /** Refuses an odds ratio of an outcome that is known to leave the range from 0 to 1. */
  void requireContrast(Contrast contrast) {
    boolean known = Double.isFinite(range[1] - range[0]);
    if (metric.scale(contrast) == Scale.ODDS_RATIO && known && (range[0] < 0 || range[1] > 1)) {
      throw new IllegalArgumentException(
          "An odds ratio needs an outcome between 0 and 1, but it runs from "
              + range[0]
              + " to "
              + range[1]
              + ". Code it 0/1, or use another contrast.");
    }
  }
}
