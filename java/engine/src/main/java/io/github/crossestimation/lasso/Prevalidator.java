package io.github.crossestimation.lasso;

import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.products.FoldedRegression.Loss;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.tuning.ErrorCurve;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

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
    Loss[][] losses = new Loss[full.size()][paths.length - 1];
    workers.forEach(paths.length - 1, fold -> score(fold, losses, kept));
    return new Prevalidation(curves(losses), kept);
  }

  private void score(int fold, Loss[][] losses, double[][] kept) {
    int[] rows = folds.members(fold);
    HeldOutRows heldOut = new HeldOutRows(problem.columns, rows, problem.offsets, paths[fold + 1]);
    double[] y = PlainArrays.pick(problem.y, rows);
    double[] weights = PlainArrays.pick(problem.weights, rows);
    for (int step = 0; step < losses.length; step++) {
      double[] predictions = heldOut.predict(paths[0].lambda(step));
      losses[step][fold] = FoldLoss.of(measure, problem.family, y, weights, predictions);
      for (int k = 0; kept[step].length > 0 && k < rows.length; k++) {
        kept[step][rows[k]] = predictions[k];
      }
    }
  }

  private LassoCrossValidation curves(Loss[][] losses) {
    boolean area = measure == LassoMeasure.AUC;
    if (area && Arrays.stream(losses[0]).filter(loss -> loss.weight() > 0).count() < 2) {
      throw new IllegalArgumentException(
          "An AUC needs both classes in a fold, and fewer than two folds have them. Use fewer"
              + " folds, or measure the deviance.");
    }
    ErrorCurve curve =
        new ErrorCurve(losses.length, problem.hasTinyFolds() && !area ? problem.y.length : 0);
    int best = 0;
    for (int step = 0; step < losses.length; step++) {
      curve.measure(step, losses[step]);
      best = curve.error(step) < curve.error(best) ? step : best;
    }
    double[] errors = curve.errors(losses.length);
    Vectors.scale(errors, area ? -1 : 1);
    return new LassoCrossValidation(
        paths[0],
        PlainArrays.toList(errors),
        PlainArrays.toList(curve.standardErrors(losses.length)),
        best,
        curve.simplest(best),
        Arrays.stream(paths).allMatch(LassoPath::converged));
  }
}
