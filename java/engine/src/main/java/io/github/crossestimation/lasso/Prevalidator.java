package io.github.crossestimation.lasso;

import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;

/** Cross-validation through each row's held-out prediction, which serves any family and measure. */
final class Prevalidator {
  private final LassoProblem problem;
  private final LassoMeasure measure;
  private final Groups folds;
  private final LassoPath[] paths;

  Prevalidator(LassoProblem problem, LassoMeasure measure) {
    this.problem = problem;
    this.measure = measure;
    folds = Groups.of(problem.folds.ofRows(), problem.folds.count());
    paths = new LassoPath[problem.folds.count() + 1];
  }

  /** Without {@code keep}, the result has no predictions. */
  Prevalidation run(boolean keep, Workers workers) {
    AtomicInteger done = new AtomicInteger();
    workers.forEach(
        paths.length,
        k -> {
          paths[k] = problem.path(k - 1, workers.silent());
          workers.report((double) done.incrementAndGet() / paths.length);
        });
    LassoPath full = paths[0];
    int rows = problem.y.length;
    Heap.require(keep ? 24.0 * rows * full.size() : 0, "Keeping the held-out predictions");
    double[][] kept = new double[full.size()][keep ? rows : 0];
    FoldScore[][] scores = new FoldScore[full.size()][paths.length - 1];
    workers.forEach(paths.length - 1, fold -> score(fold, scores, kept));
    return new Prevalidation(curves(scores), kept);
  }

  private void score(int fold, FoldScore[][] scores, double[][] kept) {
    int[] rows = folds.members(fold);
    HeldOutRows heldOut = new HeldOutRows(problem.columns, rows, problem.offsets, paths[fold + 1]);
    double[] y = PlainArrays.pick(problem.y, rows);
    double[] weights = PlainArrays.pick(problem.weights, rows);
    for (int step = 0; step < scores.length; step++) {
      double[] predictions = heldOut.predict(paths[0].lambda(step));
      scores[step][fold] = FoldScore.of(measure, problem.family, y, weights, predictions);
      for (int k = 0; kept[step].length > 0 && k < rows.length; k++) {
        kept[step][rows[k]] = predictions[k];
      }
    }
  }

  private LassoCrossValidation curves(FoldScore[][] scores) {
    double[] errors = new double[scores.length];
    double[] standardErrors = new double[scores.length];
    double sign = measure == LassoMeasure.AUC ? -1 : 1;
    int best = 0;
    for (int step = 0; step < scores.length; step++) {
      errors[step] = mean(scores[step], FoldScore::mean);
      standardErrors[step] = standardError(scores[step], errors[step]);
      best = sign * errors[step] < sign * errors[best] ? step : best;
    }
    int simplest = 0;
    while (sign * errors[simplest] > sign * errors[best] + standardErrors[best]) {
      simplest++;
    }
    return new LassoCrossValidation(
        paths[0],
        PlainArrays.toList(errors),
        PlainArrays.toList(standardErrors),
        best,
        simplest,
        Arrays.stream(paths).allMatch(LassoPath::converged));
  }

  private double standardError(FoldScore[] scores, double mean) {
    if (problem.hasTinyFolds() && measure != LassoMeasure.AUC) {
      double variance = Math.max(0, mean(scores, FoldScore::squares) - mean * mean);
      return Math.sqrt(variance / (problem.y.length - 1));
    }
    long scored = Arrays.stream(scores).filter(score -> score.weight() > 0).count();
    if (scored < 2) {
      throw new IllegalArgumentException(
          "An AUC needs both classes in a fold, and fewer than two folds have them. Use fewer"
              + " folds, or measure the deviance.");
    }
    return Math.sqrt(
        mean(scores, s -> (s.mean() - mean) * (s.mean() - mean)) / (double) (scored - 1));
  }

  private static double mean(FoldScore[] scores, ToDoubleFunction<FoldScore> value) {
    double weight = 0;
    double sum = 0;
    for (FoldScore score : scores) {
      weight += score.weight();
      sum += score.weight() * value.applyAsDouble(score);
    }
    return sum / weight;
  }
}
