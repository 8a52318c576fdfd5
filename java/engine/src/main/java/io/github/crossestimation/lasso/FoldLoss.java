package io.github.crossestimation.lasso;

import io.github.crossestimation.linalg.RadixSort;
import io.github.crossestimation.products.FoldedRegression.Loss;
import io.github.crossestimation.solvers.Events;

/** One fold's loss at one lambda, by any measure. A fold that has no measure has no weight. */
final class FoldLoss {
  /** glmnet holds held-out chances this far from 0 and 1, so that no row's deviance is infinite. */
  private static final double LEAST_CHANCE = 1e-5;

  private FoldLoss() {}

  static Loss of(
      LassoMeasure measure,
      LassoFamily family,
      double[] y,
      double[] weights,
      double[] predictions) {
    if (measure == LassoMeasure.AUC) {
      return area(y, weights, predictions);
    }
    double weight = 0;
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < y.length; i++) {
      double loss =
          family == LassoFamily.BINOMIAL
              ? binomialLoss(measure, y[i], 1 / (1 + Math.exp(-predictions[i])))
              : error(measure, y[i] - predictions[i]);
      weight += weights[i];
      sum += weights[i] * loss;
      squares += weights[i] * loss * loss;
    }
    return new Loss(weight, sum, squares);
  }

  private static double error(LassoMeasure measure, double residual) {
    return measure == LassoMeasure.MAE ? Math.abs(residual) : residual * residual;
  }

  private static double binomialLoss(LassoMeasure measure, double share, double chance) {
    if (measure == LassoMeasure.CLASS) {
      return chance > 0.5 ? 1 - share : share;
    }
    if (measure != LassoMeasure.DEVIANCE) {
      return 2 * error(measure, share - chance);
    }
    double held = Math.min(1 - LEAST_CHANCE, Math.max(LEAST_CHANCE, chance));
    double likelihood =
        (share > 0 ? share * Math.log(held) : 0)
            + (share < 1 ? (1 - share) * Math.log(1 - held) : 0);
    return -2 * (likelihood + Events.entropy(share));
  }

  /** Minus the chance that an event is ranked above a non-event, where a tie counts for half. */
  private static Loss area(double[] y, double[] weights, double[] predictions) {
    int[] order = RadixSort.order(predictions);
    double events = 0;
    double others = 0;
    double pairs = 0;
    for (int k = 0; k < order.length; ) {
      double tiedEvents = 0;
      double tiedOthers = 0;
      for (int first = order[k];
          k < order.length && !(predictions[order[k]] > predictions[first]);
          k++) {
        tiedEvents += weights[order[k]] * y[order[k]];
        tiedOthers += weights[order[k]] * (1 - y[order[k]]);
      }
      pairs += tiedEvents * (others + tiedOthers / 2);
      events += tiedEvents;
      others += tiedOthers;
    }
    return events > 0 && others > 0
        ? new Loss(events + others, -(events + others) * pairs / (events * others), Double.NaN)
        : new Loss(0, 0, 0);
  }
}
