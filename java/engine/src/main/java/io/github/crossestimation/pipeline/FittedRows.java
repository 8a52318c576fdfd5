package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.infer.Comparison;
import io.github.crossestimation.infer.RowValues;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.InfluenceValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One fit's rows, where the caller asked to keep them.
 *
 * @param folds null if the learner used none
 * @param observed the first of the outcome's columns
 * @param predictions by arm and row, about any level
 */
record FittedRows(Design design, @Nullable Folds folds, double[] observed, double[][] predictions) {
  /** Each repeat's rows with their influence on the whole trial's effects. */
  static List<RowValues> describe(List<FittedRows> repeats, SliceResult whole, Analysis analysis) {
    List<RowValues> all = new ArrayList<>();
    for (FittedRows fit : repeats) {
      int repeat = all.size();
      double[][] influences =
          Comparison.usual(analysis.trial().arms(), analysis.input().factors()).stream()
              .map(comparison -> fit.influence(whole, repeat, comparison))
              .toArray(double[][]::new);
      all.add(
          new RowValues(
              analysis.outcome(),
              repeat,
              fit.inGivenOrder(influences),
              analysis.input().givenRows()));
    }
    return all;
  }

  private double[] influence(SliceResult whole, int repeat, Comparison comparison) {
    if (whole.repeats().isEmpty()) {
      return PlainArrays.filled(design.rows(), Double.NaN);
    }
    Gradient gradient = comparison.onOwnScale(whole.effects().inferences(), whole.ofEffects());
    return InfluenceValues.of(whole.repeats().get(repeat), gradient, design);
  }

  private RowValues.Columns inGivenOrder(double[][] influences) {
    int[] places =
        IntStream.range(0, design.rows()).map(row -> design.rowNumber(row) - 1).toArray();
    int[] order = Groups.of(places, Groups.countOf(places)).order();
    return new RowValues.Columns(
        PlainArrays.pick(places, order),
        PlainArrays.pick(design.armOfRow(), order),
        folds == null ? null : PlainArrays.pick(folds.ofRows(), order),
        PlainArrays.pick(observed, order),
        IntStream.range(0, predictions.length)
            .mapToObj(arm -> PlainArrays.pick(atOwnLevel(arm), order))
            .toArray(double[][]::new),
        Arrays.stream(influences)
            .map(own -> PlainArrays.pick(own, order))
            .toArray(double[][]::new));
  }

  private double[] atOwnLevel(int arm) {
    double gap = 0;
    double weight = 0;
    for (int row = 0; row < observed.length; row++) {
      if (design.armOfRow()[row] == arm) {
        gap += design.weight(row) * (observed[row] - predictions[arm][row]);
        weight += design.weight(row);
      }
    }
    double level = gap / weight;
    return Arrays.stream(predictions[arm]).map(value -> value + level).toArray();
  }
}
