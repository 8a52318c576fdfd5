package io.github.crossestimation.learn;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.moments.Transposition;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Any regression as a learner: it is fitted to each arm without each fold, one call at a time. */
public final class CrossFitted implements Learner {
  /** A regression on rows of complete numeric covariates. */
  public interface Regression {
    /** Returns a prediction for each row of {@code newX}. */
    double[] fitAndPredict(double[][] x, double[] y, double[][] newX);
  }

  /** A regression that holds the data itself, and is told only which rows to use. */
  @Internal
  public interface RowRegression {
    double[] fitAndPredict(Experiment experiment, int[] trainingRows, int[] newRows);
  }

  private final RowRegression regression;

  private CrossFitted(RowRegression regression) {
    this.regression = regression;
  }

  /**
   * A learner that gives the regression the encoded covariates, by row. An analysis refuses its
   * predictions unless there is a finite one for each new row.
   */
  public static CrossFitted of(Regression regression) {
    return ofRows(
        (experiment, trainingRows, newRows) -> {
          List<Column.Numeric> columns = experiment.covariates().features().columns();
          Heap.require(16.0 * experiment.rows() * columns.size(), "A dense copy of the covariates");
          double[][] all = new double[experiment.rows()][columns.size()];
          Transposition.fill(all, columns, 0, all.length, Workers.of(1));
          return regression.fitAndPredict(
              PlainArrays.pick(all, trainingRows),
              Arrays.stream(trainingRows).mapToDouble(experiment::outcome).toArray(),
              PlainArrays.pick(all, newRows));
        });
  }

  @Internal
  public static CrossFitted ofRows(RowRegression regression) {
    return new CrossFitted(regression);
  }

  @Override
  public Predictions predict(Experiment experiment, Folds folds, Context context) {
    double[][] predictions = new double[experiment.arms().size()][experiment.rows()];
    List<String> notes = new ArrayList<>();
    Groups rowsOfFold = Groups.of(folds.ofRows(), folds.count());
    for (int fold = 0; fold < folds.count(); fold++) {
      int[] heldOut = rowsOfFold.members(fold);
      for (int arm = 0; arm < predictions.length; arm++) {
        context.stopIfCancelled();
        int[] training = trainingRows(experiment, folds, arm, fold);
        if (training.length == 0) {
          notes.add(
              "Arm \""
                  + experiment.arms().get(arm)
                  + "\" lies in one block that is too small to split, so the learner does not"
                  + " adjust it.");
          continue;
        }
        double[] values = regression.fitAndPredict(experiment, training, heldOut.clone());
        Require.length("The custom learner's prediction", values.length, heldOut.length, "new row");
        Require.finite("The custom learner's prediction", values);
        for (int k = 0; k < heldOut.length; k++) {
          predictions[arm][heldOut[k]] = values[k];
        }
      }
      context.workers().report((fold + 1.0) / folds.count());
    }
    return new Predictions(predictions, true, Diagnostics.NONE.withNotes(notes));
  }

  private static int[] trainingRows(Experiment experiment, Folds folds, int arm, int fold) {
    return IntStream.range(0, experiment.rows())
        .filter(
            i -> experiment.arm(i) == arm && folds.foldOf(i) != fold && experiment.weight(i) > 0)
        .toArray();
  }
}
