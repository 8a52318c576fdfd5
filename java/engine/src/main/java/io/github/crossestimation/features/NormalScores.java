package io.github.crossestimation.features;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Design;
import java.util.Arrays;

/** An outcome as the normal quantiles of its ranks, in which no long tail is left. */
public final class NormalScores {
  private NormalScores() {}

  /** A row of weight 0 has no outcome, so it takes no rank, and gets 0. */
  public static double[] of(double[] outcome, Design design) {
    double[] scores = new double[outcome.length];
    Arrays.setAll(scores, row -> design.weight(row) > 0 ? outcome[row] : Double.NaN);
    SortedValues sorted = new SortedValues(new Column.Dense(scores));
    Arrays.setAll(scores, row -> design.weight(row) > 0 ? sorted.normalScore(outcome[row]) : 0);
    return scores;
  }
}
