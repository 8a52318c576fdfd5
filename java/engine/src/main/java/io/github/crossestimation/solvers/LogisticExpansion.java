package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.products.RowTrainingSet;
import io.github.crossestimation.products.Scaling;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;

/**
 * The logistic loss of a training set, with its first two derivatives in each row, at one linear
 * predictor. As in least squares, rows are multiplied by the roots of their weights, and the
 * predictor and residuals are in units of the outcome's scale. Held-out rows have only zeros.
 */
final class LogisticExpansion {
  private static final int ROWS_PER_TASK = 2048;
  private static final double WORK_PER_ROW = 100;

  /** As in glmnet a smaller chance counts as 0, so that separated rows stop pulling at the fit. */
  private static final double LEAST_CHANCE = 1e-9;

  private static final double MOST_LOG_ODDS = -Math.log(LEAST_CHANCE);

  /** A badly predicted row's variance is no less than this share of its residual. */
  private static final double LEAST_VARIANCE = 1e-4;

  private final Scaling scaling;
  private final Workers workers;
  private final Events events;
  private final double[] rootWeights;
  private final double[] inverseVariance;
  private double[] linear;

  final double[] residual;
  final double[] variance;

  /** The variances times the roots of the weights. */
  final double[] weighted;

  double totalWeight;

  /** The mean negative log likelihood. */
  double loss;

  LogisticExpansion(RowTrainingSet training, Events events) {
    this.events = events;
    scaling = training.scaling;
    workers = training.workers;
    Parts parts = training.products.sorted.parts;
    rootWeights = training.products.sorted.rootWeights.clone();
    Arrays.fill(
        rootWeights,
        parts.start(training.products.gapStart(0)),
        parts.start(training.products.gapEnd(0)),
        0);
    linear = new double[parts.rows()];
    residual = new double[linear.length];
    variance = new double[linear.length];
    inverseVariance = new double[linear.length];
    weighted = new double[linear.length];
  }

  /** Takes over the array. */
  void moveTo(double[] predictor) {
    linear = predictor;
    double[] losses = new double[linear.length / ROWS_PER_TASK + 1];
    workers
        .forWork(WORK_PER_ROW * linear.length)
        .forRanges(
            linear.length,
            ROWS_PER_TASK,
            (from, to) -> losses[from / ROWS_PER_TASK] = expand(from, to));
    loss = Vectors.sum(losses) / scaling.weight;
    totalWeight = Vectors.dot(weighted, rootWeights);
  }

  private double expand(int from, int to) {
    double[] shares = events.shares();
    double[] offsets = events.offsets();
    double scale = scaling.outcomeScale;
    double perScale = 1 / scale;
    double sum = 0;
    for (int i = from; i < to; i++) {
      double root = rootWeights[i];
      if (root == 0) {
        continue;
      }
      double logOdds = offsets[i] + scale * linear[i] / root;
      double size = Math.abs(logOdds);
      double odds = Math.exp(size < MOST_LOG_ODDS ? -size : -MOST_LOG_ODDS);
      // The smaller of the two chances keeps its digits.
      double smaller = odds / (1 + odds);
      double sign = Math.copySign(1, logOdds);
      double against = (1 + sign) / 2 - sign * shares[i];
      double error = (smaller > 2 * LEAST_CHANCE ? smaller : fadedOut(smaller)) - against;
      variance[i] = Math.max(smaller * (1 - smaller), LEAST_VARIANCE * Math.abs(error));
      inverseVariance[i] = 1 / variance[i];
      weighted[i] = variance[i] * root;
      residual[i] = sign * error * root * perScale;
      sum += root * root * (against * size + Math.log(1 + odds));
    }
    return sum;
  }

  /** A jump to 0 would leave the loss without a minimum. */
  private static double fadedOut(double chance) {
    return Math.max(0, 2 * (chance - LEAST_CHANCE));
  }

  double[] linear() {
    return linear;
  }

  /** The predictor at which the quadratic has these residuals. */
  double[] linearOf(double[] residuals) {
    double[] predictor = new double[linear.length];
    for (int i = 0; i < predictor.length; i++) {
      predictor[i] = linear[i] + (residual[i] - residuals[i]) * inverseVariance[i];
    }
    return predictor;
  }

  void setResidual(double[] predictor, double[] residuals) {
    for (int i = 0; i < predictor.length; i++) {
      residuals[i] = residual[i] - (predictor[i] - linear[i]) * variance[i];
    }
  }

  /** The quadratic's value at these residuals, less its value here, in the solver's units. */
  double changeInLoss(double[] residuals) {
    double sum = 0;
    for (int i = 0; i < residuals.length; i++) {
      sum += (residuals[i] - residual[i]) * (residuals[i] + residual[i]) * inverseVariance[i];
    }
    return sum / 2 / scaling.weight;
  }

  /**
   * A bound on what any step could gain from the quadratic's error at these residuals. While a
   * row's log odds move by d below 1, its residual is wrong by less than its variance times d^2.
   */
  double mostGainFromError(double[] residuals) {
    double squaredScale = scaling.outcomeScale * scaling.outcomeScale;
    double sum = 0;
    for (int i = 0; i < residuals.length; i++) {
      double step = (residual[i] - residuals[i]) * inverseVariance[i];
      double weight = rootWeights[i] * rootWeights[i];
      if (step * step * squaredScale > weight) {
        return Double.POSITIVE_INFINITY;
      }
      sum += weight > 0 ? variance[i] * (step * step) * (step * step) / weight : 0;
    }
    return sum * squaredScale / 4 / scaling.weight;
  }

  /** The weighted mean of a predictor, in log odds and without the offsets. */
  double mean(double[] predictor) {
    return Vectors.dot(predictor, rootWeights) * scaling.outcomeScale / scaling.weight;
  }

  /** The loss of a fit that gives every row its own share. */
  double leastLoss() {
    double sum = 0;
    for (int i = 0; i < rootWeights.length; i++) {
      sum += rootWeights[i] * rootWeights[i] * Events.entropy(events.shares()[i]);
    }
    return sum / scaling.weight;
  }
}
