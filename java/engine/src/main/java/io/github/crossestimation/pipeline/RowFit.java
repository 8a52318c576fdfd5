package io.github.crossestimation.pipeline;

import io.github.crossestimation.estimand.Linearization;
import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.InfluentialRow;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.RowCells;
import io.github.crossestimation.scores.Variable;
import io.github.crossestimation.trial.Notes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Predictions for each row of a cohort, with the columns that they adjust.
 *
 * @param learnt the predictions of the linearized outcome, and then of those later columns that
 *     were learnt; empty if no learner was fitted
 */
record RowFit(
    RowCohort cohort,
    RowCohort.Split split,
    Columns columns,
    List<Predictions> learnt,
    Strata strata,
    double[] slopesSpent)
    implements Fit {
  /**
   * The outcome's complete columns.
   *
   * @param bySlice those that these predictions adjust
   * @param alone the subgroups that had fits of their own, as those measured them
   * @param doubts what is doubtful in the models that completed them
   */
  record Columns(
      Map<Integer, SliceColumns> bySlice,
      Map<Integer, Observed> alone,
      Linearization linearization,
      Notes doubts) {}

  @Override
  public Observed measure(int slice, Strata divided) {
    SliceColumns own = columns.bySlice.get(slice);
    if (own == null) {
      Observed alone = columns.alone.get(slice);
      if (alone == null) {
        throw new Inestimable(
            "It has too few rows for its own models of the missing outcomes.", "");
      }
      return alone;
    }
    RowCells cells = slice == Slice.WHOLE ? cohort.cells(divided, split) : cohort.byBlock(slice);
    Measurements observed =
        cells == cohort.byBlock(slice)
            ? own.byBlock().measurements()
            : cells.unadjusted(own.values());
    return new Observed(
        learnt.isEmpty() ? observed : withPredictions(observed, cells, slice, own.slopes()),
        own.byBlock().estimand());
  }

  private Measurements withPredictions(
      Measurements observed, RowCells cells, int slice, double @Nullable [][] slopes) {
    List<double[][]> predictions = new ArrayList<>();
    for (Predictions all : learnt) {
      predictions.add(
          Arrays.stream(all.byArm())
              .map(values -> cohort.pick(slice, values))
              .toArray(double[][]::new));
    }
    predictions.set(0, columns.linearization.undo(predictions));
    List<Measurements.Measured> measured = new ArrayList<>(observed.columns());
    for (int c = 0; c < predictions.size(); c++) {
      measured.set(c, cells.measure(measured.get(c).observed(), predictions.get(c)));
    }
    List<Variable> first = measured.get(0).predictions();
    for (int c = 0; slopes != null && c < slopes.length; c++) {
      List<Variable> scaled = new ArrayList<>();
      for (double slope : slopes[c]) {
        scaled.add(
            slope == 0 ? Variable.zero(observed.layout()) : first.get(scaled.size()).times(slope));
      }
      measured.set(c, new Measurements.Measured(measured.get(c).observed(), scaled));
    }
    return new Measurements(observed.layout(), measured);
  }

  @Override
  public JointMeans beside(double[] column, Function<Measurements, JointMeans> usual) {
    Measurements own = measure(Slice.WHOLE, strata).measurements();
    Measurements other = cohort.cells(strata, split).unadjusted(List.of(column));
    return usual.apply(
        new Measurements(own.layout(), List.of(own.columns().get(0), other.columns().get(0))));
  }

  @Override
  public FittedRows rows() {
    SliceColumns whole = Objects.requireNonNull(columns.bySlice.get(Slice.WHOLE));
    double[][] predictions =
        learnt.isEmpty()
            ? new double[cohort.design.arms()][cohort.design.rows()]
            : columns.linearization.undo(learnt.stream().map(Predictions::byArm).toList());
    double[][] slopes = whole.slopes();
    for (int arm = 0; slopes != null && arm < predictions.length; arm++) {
      predictions[arm] = predictions[arm].clone();
      Vectors.scale(predictions[arm], slopes[0][arm]);
    }
    return new FittedRows(
        cohort.design,
        split.folds.count() > 1 ? split.folds : null,
        whole.values().get(0),
        predictions);
  }

  @Override
  public Diagnostics diagnostics() {
    return learnt.get(0).diagnostics();
  }

  @Override
  public List<Fit> members() {
    List<Fit> members = new ArrayList<>();
    for (Diagnostics.Member member : diagnostics().members()) {
      List<Predictions> alone = new ArrayList<>(learnt);
      alone.set(0, member.predictions());
      members.add(
          new RowFit(cohort, split, columns, alone, strata, new double[slopesSpent.length]));
    }
    return members;
  }

  @Override
  public InfluentialRow influentialRow() {
    return learnt.get(0).influentialRow();
  }

  @Override
  public Notes doubts() {
    return columns.doubts;
  }
}
