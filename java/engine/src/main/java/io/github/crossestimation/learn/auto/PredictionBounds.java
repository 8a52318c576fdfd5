package io.github.crossestimation.learn.auto;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.GroupCentring;
import io.github.crossestimation.data.Groups;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * Keeps centred predictions within the range of the other folds' outcomes, less their blocks' and
 * arms' means.
 */
final class PredictionBounds implements UnaryOperator<double[]> {

  private final Design design;
  private final Folds folds;

  private final double[] lowest;
  private final double[] highest;

  PredictionBounds(Experiment experiment, Folds folds) {
    design = experiment.design();
    this.folds = folds;

    lowest = new double[folds.count()];
    highest = new double[folds.count()];
    for (int fold = 0; fold < folds.count(); fold++) {
      double[] outcomes = experiment.outcomes();
      if (design.isBlocked()) {
        outcomes = new GroupCentring(folds.without(fold, design.blockOfRow())).centre(outcomes);
      }
      for (double value :
          new GroupCentring(folds.without(fold, design.whereWeighed(design.armOfRow())))
              .centre(outcomes)) {
        lowest[fold] = Math.min(lowest[fold], value);
        highest[fold] = Math.max(highest[fold], value);
      }
    }
  }

  @Override
  public double[] apply(double[] predictions) {
    double[] bounded = design.isBlocked() ? lessBlockMedians(predictions) : predictions.clone();

    for (int i = 0; i < bounded.length; i++) {

      int fold = folds.foldOf(i);
      bounded[i] = Math.max(lowest[fold], Math.min(highest[fold], bounded[i]));
    }
    return bounded;
  }

  /** A block's level does not enter the estimate. One outlier would drag its mean. */
  private double[] lessBlockMedians(double[] predictions) {
    Groups blocks = Groups.of(design.blockOfRow(), design.blocks());
    double[] centred = new double[predictions.length];
    for (int block = 0; block < blocks.count(); block++) {
      int[] rows = blocks.members(block);
      double[] sorted = new double[rows.length];
      Arrays.setAll(sorted, k -> predictions[rows[k]]);
      Arrays.sort(sorted);
      double median = (sorted[(rows.length - 1) / 2] + sorted[rows.length / 2]) / 2;
      for (int row : rows) {
        centred[row] = predictions[row] - median;
      }
    }
    return centred;
  }
}
