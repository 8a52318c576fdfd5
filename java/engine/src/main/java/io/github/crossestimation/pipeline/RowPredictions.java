package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.GroupCentring;
import io.github.crossestimation.estimand.Linearization;
import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.RowCells;
import io.github.crossestimation.scores.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Predictions for each row of a cohort, to be measured in the cells of its slices.
 *
 * @param learnt of the linearized outcome, and then of those later columns that were learnt
 * @param slopes for a slice: by column and arm, the multiple of the first column's predictions that
 *     predicts each; or null where every column has its own, or none
 */
record RowPredictions(
    List<Predictions> learnt,
    Linearization linearization,
    IntFunction<double @Nullable [][]> slopes) {
  /** Those of some columns on the one that was learnt, by least squares within each arm. */
  static double[][] slopes(List<double[]> columns, double[] learnt, Design design) {
    int[] armOfRow = design.armOfRow();
    double[] centred = new GroupCentring(armOfRow).centre(learnt);
    double[][] slopes = new double[columns.size()][design.arms()];
    double[] squares = new double[design.arms()];
    for (int row = 0; row < centred.length; row++) {
      squares[armOfRow[row]] += centred[row] * centred[row];
    }
    for (int c = 0; c < slopes.length; c++) {
      double[] column = columns.get(c);
      double[] products = new double[design.arms()];
      for (int row = 0; row < centred.length; row++) {
        products[armOfRow[row]] += centred[row] * column[row];
      }
      Arrays.setAll(
          slopes[c],
          arm -> squares[arm] == 0 ? 0 : column == learnt ? 1 : products[arm] / squares[arm]);
    }
    return slopes;
  }

  /** The outcome's columns in some cells, which are those of a slice. */
  interface Observed {
    Measurements in(RowCells cells, int slice);
  }

  Fit toFit(
      RowCohort cohort, RowCohort.Split split, Observed observed, Strata strata, double[] spent) {
    Predictions main = learnt.get(0);
    List<Fit> members = new ArrayList<>();
    for (Diagnostics.Member member : main.diagnostics().members()) {
      List<Predictions> alone = new ArrayList<>(learnt);
      alone.set(0, member.predictions());
      members.add(
          new RowPredictions(alone, linearization, slopes)
              .toFit(cohort, split, observed, strata, new double[spent.length]));
    }
    return new Fit(
        divided -> {
          RowCells cells = cohort.cells(divided, split);
          return beside(observed.in(cells, Slice.WHOLE), cells, Slice.WHOLE, Predictions::byArm);
        },
        slice -> {
          Subgroup subgroup = cohort.subgroups.get(slice - 1);
          RowCells cells = subgroup.require().cells();
          return beside(observed.in(cells, slice), cells, slice, all -> pick(all, subgroup.rows()));
        },
        strata,
        spent,
        main.diagnostics(),
        members,
        main.influentialRow());
  }

  private Measurements beside(
      Measurements observed, RowCells cells, int slice, Function<Predictions, double[][]> inCells) {
    List<double[][]> predictions = new ArrayList<>(learnt.stream().map(inCells).toList());
    predictions.set(0, linearization.undo(predictions));
    List<Measurements.Measured> columns = new ArrayList<>(observed.columns());
    for (int c = 0; c < predictions.size(); c++) {
      columns.set(c, cells.measure(columns.get(c).observed(), predictions.get(c)));
    }
    double[][] multiples = slopes.apply(slice);
    List<Variable> first = columns.get(0).predictions();
    for (int c = 0; multiples != null && c < multiples.length; c++) {
      List<Variable> scaled = new ArrayList<>();
      for (double multiple : multiples[c]) {
        scaled.add(
            multiple == 0
                ? Variable.zero(observed.layout())
                : first.get(scaled.size()).times(multiple));
      }
      columns.set(c, new Measurements.Measured(columns.get(c).observed(), scaled));
    }
    return new Measurements(observed.layout(), columns);
  }

  private static double[][] pick(Predictions all, int[] rows) {
    return Arrays.stream(all.byArm())
        .map(values -> PlainArrays.pick(values, rows))
        .toArray(double[][]::new);
  }
}
