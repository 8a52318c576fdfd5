package io.github.crossestimation.tuning;

import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.FoldedRegression;
import io.github.crossestimation.products.TrainingSet;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * One round of cross-validation. The folds move in step, so that it can stop once the error has
 * clearly turned: most of a path's time goes to fits that are never chosen.
 */
final class CrossValidator {
  private static final int STEPS_PAST_BEST = 15;
  private static final double STANDARD_ERRORS_ABOVE_BEST = 2;
  private static final int STEPS_PER_BATCH = 5;

  /** The paths without each fold, and last the path on all of them. */
  private final List<ModelPath> paths;

  private final int folds;
  private final double[] parameter;
  private final ErrorCurve curve;
  private final Map<Integer, List<Coefficients>> candidates = new HashMap<>();
  private final List<Coefficients> onAllFolds = new ArrayList<>();
  private final TuningRule rule;
  private int steps;
  private int best;

  CrossValidator(List<ModelPath> paths, double[] parameter, TuningRule rule) {
    this.paths = paths;
    this.parameter = parameter;
    this.rule = rule;
    folds = paths.size() - 1;
    curve =
        new ErrorCurve(
            parameter.length, rule.byRow() ? paths.get(folds).training().scaling.rows : 0);
  }

  Tuned run(FoldedRegression data, Workers allWorkers) {
    List<TrainingSet> sets = new ArrayList<>();
    paths.forEach(path -> sets.add(path.training()));
    Workers workers = allWorkers.forWork((data.stepCost() + 2000) * STEPS_PER_BATCH * paths.size());
    boolean going = true;
    // A fold that takes several steps at once keeps its factor in cache.
    int batch = data.sharesPasses() ? 1 : STEPS_PER_BATCH;
    Coefficients[] before = new Coefficients[folds];
    while (going && steps < parameter.length) {
      int first = steps;
      // The last steps cost the most, so none is taken beyond the first that could be the last.
      int untilStop = rule.stopEarly() ? Math.max(1, best + STEPS_PAST_BEST + 1 - first) : batch;
      int count = Math.min(Math.min(batch, untilStop), parameter.length - first);
      data.shareWork(sets, workers);
      // The fit on all folds matters only at a step that may be chosen, so past the best it waits.
      boolean withFull = !rule.stopEarly() || best >= steps - 1;
      Coefficients[][] fits = new Coefficients[count][folds];
      FoldedRegression.Loss[][] losses = new FoldedRegression.Loss[count][folds];
      workers.forEach(
          withFull ? folds + 1 : folds,
          k -> {
            if (k == folds) {
              fullPathReaches(first + count - 1);
              return;
            }
            for (int s = 0; s < count; s++) {
              fits[s][k] = Objects.requireNonNull(paths.get(k).at(first + s));
              losses[s][k] = paths.get(k).training().heldOutLoss(fits[s][k]);
            }
          });
      for (int s = 0; going && s < count; s++) {
        curve.measure(steps, losses[s]);
        boolean improves = steps == 0 || curve.error(steps) < curve.error(best);
        going = !(withFull || improves) || fullPathReaches(steps);
        if (going) {
          record(fits[s], improves);
          going = !(rule.stopEarly() && (hasClearlyTurned() || foldsHaveEnded(before, fits[s])));
          before = fits[s];
        }
      }
      workers.report((double) steps / parameter.length);
    }
    return result();
  }

  /** Whether the path on all folds reaches a step. If it ends before that, so does the curve. */
  private boolean fullPathReaches(int step) {
    while (onAllFolds.size() <= step) {
      Coefficients fit = paths.get(folds).at(onAllFolds.size());
      if (fit == null) {
        return false;
      }
      onAllFolds.add(fit);
    }
    return true;
  }

  /** Only a step that beats every earlier one can be chosen, so no other's fits are kept. */
  private void record(Coefficients[] fits, boolean improves) {
    if (improves) {
      best = steps;
      if (!rule.simplest()) {
        candidates.clear();
      }
      candidates.put(steps, Arrays.asList(fits));
    }
    steps++;
  }

  private boolean hasClearlyTurned() {
    int last = steps - 1;
    return last - best >= STEPS_PAST_BEST
        && curve.error(last) > curve.error(last - 1)
        && curve.isAbove(last, best, STANDARD_ERRORS_ABOVE_BEST);
  }

  /**
   * Past the ends of their own grids the folds repeat their last fits, and the error stays flat.
   */
  private boolean foldsHaveEnded(Coefficients[] before, Coefficients[] now) {
    for (int fold = 0; fold < folds; fold++) {
      if (!paths.get(fold).hasEnded() || !now[fold].equals(before[fold])) {
        return false;
      }
    }
    return true;
  }

  private Tuned result() {
    int simplest = curve.simplest(best);
    int chosen = rule.simplest() ? simplest : best;
    List<Coefficients> fits = Objects.requireNonNull(candidates.get(chosen));
    boolean converged = true;
    for (ModelPath path : paths) {
      converged &= path.converged();
    }
    return new Tuned(
        Arrays.copyOf(parameter, steps),
        curve.errors(steps),
        curve.standardErrors(steps),
        best,
        simplest,
        chosen,
        fits,
        onAllFolds.get(chosen),
        paths.get(folds).trainingError(chosen),
        converged);
  }
}
