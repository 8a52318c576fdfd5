package io.github.crossestimation.learn;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Features;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.GroupCentring;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;

/** Traces a linear prediction's worst row back to a column. Slopes are by fold, arm and column. */
record LinearInfluence(
    Experiment experiment, double[][][] slopes, Folds folds, double[][] predictions)
    implements InfluentialRow {
  @Override
  public Found find() {
    double[] outcome =
        new GroupCentring(experiment.design().armOfRow()).centre(experiment.outcomes());
    double[] prediction = blend(predictions);
    // An outlier drags its column's mean, and with it all its fold's predictions.
    double[] medians = foldMedians(prediction);
    int worst = 0;
    double[] added = new double[outcome.length];
    for (int i = 0; i < outcome.length; i++) {
      double centred = prediction[i] - medians[folds.foldOf(i)];
      added[i] = Math.max(0, centred * (centred - 2 * outcome[i]));
      worst = added[i] > added[worst] ? i : worst;
    }
    Features features = experiment.covariates().features();
    double[] used = blend(slopes[folds.foldOf(worst)]);
    int column = 0;
    double largest = 0;
    for (int j = 0; j < used.length; j++) {
      Column.Numeric values = features.columns().get(j);
      double term = used[j] == 0 ? 0 : used[j] * (values.get(worst) - features.mean(j));
      column = Math.abs(term) > largest ? j : column;
      largest = Math.max(largest, Math.abs(term));
    }
    return new Found(
        experiment.design().rowNumber(worst),
        features.names().get(column),
        features.columns().get(column).get(worst),
        added[worst] / Math.max(Double.MIN_NORMAL, Vectors.sum(added)));
  }

  /** What a difference feels of the arms' predictions: p1 m0 + p0 m1 for two arms. */
  private double[] blend(double[][] byArm) {
    Design design = experiment.design();
    double[] blend = new double[byArm[0].length];
    for (int arm = 0; arm < byArm.length; arm++) {
      double others = 1 - design.unitsInArm(arm) / (double) design.units();
      Vectors.add(blend, others / (byArm.length - 1), byArm[arm], 0, blend.length);
    }
    return blend;
  }

  private double[] foldMedians(double[] values) {
    Groups rows = Groups.of(folds.ofRows(), folds.count());
    double[] medians = new double[folds.count()];
    for (int fold = 0; fold < medians.length; fold++) {
      double[] sorted =
          Arrays.stream(rows.members(fold)).mapToDouble(i -> values[i]).sorted().toArray();
      medians[fold] = sorted[sorted.length / 2];
    }
    return medians;
  }
}
