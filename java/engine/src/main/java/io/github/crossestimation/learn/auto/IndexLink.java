package io.github.crossestimation.learn.auto;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The second step of a single-index model: it turns a held-out linear index into centred
 * predictions, by a regression of the other folds' outcomes on that index alone. The link is the
 * logit for a binary outcome, and otherwise the log, fitted by Poisson quasi-likelihood.
 */
final class IndexLink implements UnaryOperator<double[]> {
  private static final int MOST_STEPS = 25;
  private static final double SETTLED = 1e-6;

  private final Experiment experiment;
  private final Folds folds;
  private final Workers workers;
  private final boolean binary;

  IndexLink(Experiment experiment, Folds folds, Workers workers) {
    this.experiment = experiment;
    this.folds = folds;
    this.workers = workers;
    binary = Descriptives.isBinary(experiment.outcomes());
  }

  @Override
  public double[] apply(double[] index) {
    double[] predictions = new double[index.length];
    double[] scaled = Descriptives.centred(index);
    double spread = Math.sqrt(Vectors.dot(scaled, scaled) / scaled.length);
    if (spread > 0) {
      Vectors.scale(scaled, 1 / spread);
      workers
          .forWork(300.0 * index.length * folds.count())
          .forEach(folds.count(), fold -> predict(fold, scaled, predictions));
    }
    return predictions;
  }

  private void predict(int fold, double[] index, double[] predictions) {
    int[] rows =
        IntStream.range(0, index.length)
            .filter(row -> folds.foldOf(row) != fold && experiment.weight(row) > 0)
            .toArray();
    double[] y = PlainArrays.pick(experiment.outcomes(), rows);
    DoubleSummaryStatistics seen = Arrays.stream(y).summaryStatistics();
    if (!(seen.getMax() > seen.getMin())) {
      return;
    }
    // The outcome is scaled to run from 0 at the end where its values crowd, to 1 in its tail.
    boolean rightTail = seen.getAverage() - seen.getMin() <= seen.getMax() - seen.getAverage();
    double origin = rightTail ? seen.getMin() : seen.getMax();
    double range = (rightTail ? seen.getMax() : seen.getMin()) - origin;
    Arrays.setAll(y, k -> (y[k] - origin) / range);
    double[] x = PlainArrays.pick(index, rows);
    Vectors.scale(x, Math.signum(range));
    double[] weights = Arrays.stream(rows).mapToDouble(experiment::weight).toArray();
    double mean = Vectors.dot(weights, y) / Vectors.sum(weights);
    Line line = fit(x, y, weights, mean);
    for (int row = 0; row < index.length; row++) {
      if (folds.foldOf(row) == fold) {
        predictions[row] = range * (meanAt(line, Math.signum(range) * index[row]) - mean);
      }
    }
  }

  private record Line(double intercept, double slope) {}

  private double meanAt(Line line, double x) {
    double predictor = line.intercept() + line.slope() * x;
    // An outcome is at most 1, so the cap changes no fit. It keeps a stray prediction finite.
    return binary ? 1 / (1 + Math.exp(-predictor)) : Math.exp(Math.min(10, predictor));
  }

  /**
   * Newton's method, in short steps. The slope stays at 0 or more: a held-out index of pure noise
   * leans against its own outcomes, and a negative slope would turn that into a false gain.
   */
  private Line fit(double[] x, double[] y, double[] weights, double mean) {
    Line line = new Line(Math.log(binary ? mean / (1 - mean) : mean), 0);
    double moved = 1;
    for (int step = 0; step < MOST_STEPS && moved > SETTLED; step++) {
      double[] score = new double[2];
      double[] information = new double[3];
      for (int k = 0; k < x.length; k++) {
        double fitted = meanAt(line, x[k]);
        double residual = weights[k] * (y[k] - fitted);
        double variance = weights[k] * (binary ? fitted * (1 - fitted) : fitted);
        score[0] += residual;
        score[1] += residual * x[k];
        information[0] += variance;
        information[1] += variance * x[k];
        information[2] += variance * x[k] * x[k];
      }
      double centre = information[1] / information[0];
      double curvature = information[2] - centre * information[1];
      if (!(curvature > 1e-12 * information[2])) {
        break;
      }
      double slope =
          Math.max(-line.slope(), within(0.5, (score[1] - centre * score[0]) / curvature));
      double intercept = within(1, score[0] / information[0] - centre * slope);
      line = new Line(line.intercept() + intercept, line.slope() + slope);
      moved = Math.abs(intercept) + Math.abs(slope);
    }
    return line;
  }

  private static double within(double limit, double value) {
    return Math.max(-limit, Math.min(limit, value));
  }
}
