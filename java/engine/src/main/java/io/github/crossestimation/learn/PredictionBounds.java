package io.github.crossestimation.learn;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.GroupCentring;
import java.util.function.UnaryOperator;

/**
 * Keeps centred predictions within the range of the other folds' outcomes, less their arms' means.
 * A long tail's next value may well be its largest, so there the range is stretched for a row with
 * several extreme covariates, which is unlikely to be a mistake.
 */
final class PredictionBounds implements UnaryOperator<double[]> {

  private static final double STRETCH = 5;

  private final Folds folds;
  private final DefaultInputs inputs;
  private final double[] lowest;
  private final double[] highest;

  PredictionBounds(Experiment experiment, Folds folds, DefaultInputs inputs) {
    this.folds = folds;
    this.inputs = inputs;
    lowest = new double[folds.count()];
    highest = new double[folds.count()];
    for (int fold = 0; fold < folds.count(); fold++) {
      int[] arms = folds.without(fold, experiment.design().armOfRow());
      for (double value : new GroupCentring(arms).centre(experiment.outcomes())) {
        lowest[fold] = Math.min(lowest[fold], value);
        highest[fold] = Math.max(highest[fold], value);
      }
    }
  }

  @Override
  public double[] apply(double[] predictions) {
    double[] bounded = new double[predictions.length];
    boolean longTailed = inputs.shape == OutcomeShape.LONG_TAILED;
    for (int i = 0; i < bounded.length; i++) {
      double stretch = longTailed && inputs.extremes[i] > 1 ? STRETCH : 1;
      int fold = folds.foldOf(i);
      bounded[i] =
          Math.max(stretch * lowest[fold], Math.min(stretch * highest[fold], predictions[i]));
    }
    return bounded;
  }
}
