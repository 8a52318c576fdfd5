package io.github.crossestimation.pipeline;

import io.github.crossestimation.estimand.Linearization;
import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.RowCells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Predictions for each row of a cohort, to be measured in the cells of its slices.
 *
 * @param learnt of the linearized outcome, and then of those later columns that were learnt
 */
record RowPredictions(List<Predictions> learnt, Linearization linearization) {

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
          new RowPredictions(alone, linearization)
              .toFit(cohort, split, observed, strata, new double[spent.length]));
    }
    return new Fit(
        divided -> {
          RowCells cells = cohort.cells(divided, split);
          return beside(observed.in(cells, Slice.WHOLE), cells, Predictions::byArm);
        },
        slice -> {
          Subgroup subgroup = cohort.subgroups.get(slice - 1);
          RowCells cells = subgroup.require().cells();
          return beside(observed.in(cells, slice), cells, all -> pick(all, subgroup.rows()));
        },
        strata,
        spent,
        main.diagnostics(),
        members,
        main.influentialRow());
  }

  private Measurements beside(
      Measurements observed, RowCells cells, Function<Predictions, double[][]> inCells) {
    List<double[][]> predictions = new ArrayList<>(learnt.stream().map(inCells).toList());
    predictions.set(0, linearization.undo(predictions));
    List<Measurements.Measured> columns = new ArrayList<>(observed.columns());
    for (int c = 0; c < predictions.size(); c++) {
      columns.set(c, cells.measure(columns.get(c).observed(), predictions.get(c)));
    }
    return new Measurements(observed.layout(), columns);
  }

  private static double[][] pick(Predictions all, int[] rows) {
    return Arrays.stream(all.byArm())
        .map(values -> PlainArrays.pick(values, rows))
        .toArray(double[][]::new);
  }
}
