package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Presentation;
import io.github.crossestimation.data.TamedCovariates;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.Predictions;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column with holes, made whole: {@code m + seen * (y - m) / chance}. Its mean is right if either
 * the predictions m or the chances are (Robins, Rotnitzky and Zhao 1994).
 */
final class Completion {
  private final double[] values;
  private final Design design;
  private final boolean[] seen;
  private final Experiment given;
  private final Presentation shown;

  /** What the learner sees: the holes are filled with a value that was seen, and weigh nothing. */
  private final Experiment toLearn;

  private @Nullable Covariates tamed;

  /** The column made whole, and how many of its rows' chances were bounded. */
  record Done(Predictions predictions, double[] values, int bounded) {}

  Completion(Covariates covariates, Design design, double[] values) {
    this.values = values;
    this.design = design;
    seen = new boolean[values.length];
    double filler =
        Arrays.stream(values).filter(value -> !Double.isNaN(value)).findFirst().orElseThrow();
    double[] filled = new double[values.length];
    for (int row = 0; row < seen.length; row++) {
      seen[row] = !Double.isNaN(values[row]);
      filled[row] = seen[row] ? values[row] : filler;
    }
    given = Experiment.wrap(covariates, List.of(filled), 0, design);
    shown = Presentation.withBlocks(given);
    toLearn =
        Experiment.wrap(
            shown.experiment().covariates(), List.of(filled), 0, design.learningFrom(seen));
  }

  /** With the trial's own design, by which folds are dealt. */
  Experiment experiment() {
    return given;
  }

  Done run(Learner learner, Folds folds, Folds forChances, Context context) {
    Predictions predictions =
        Predictions.from(learner, toLearn, folds, context.portion(0, 2)).creditedTo(shown, given);
    if (tamed == null) {
      tamed = TamedCovariates.of(toLearn.covariates(), false, context.workers()).capped();
    }
    SeenChances model = new SeenChances(tamed, design, seen, forChances, context.portion(1, 2));
    int[] arms = design.armOfRow();
    double[] levels = levels(predictions, model.chances);
    double[] whole = new double[values.length];
    for (int row = 0; row < whole.length; row++) {
      double expected = levels[arms[row]] + predictions.value(arms[row], row);
      whole[row] = expected + (seen[row] ? (values[row] - expected) / model.chances[row] : 0);
    }
    return new Done(predictions, whole, model.bounded);
  }

  /**
   * Learners need not predict an arm's level. This one leaves its weighted residuals a mean of 0.
   */
  private double[] levels(Predictions predictions, double[] chances) {
    double[] sums = new double[design.arms()];
    double[] weights = new double[sums.length];
    double[] inverseShares = design.inverseShares();
    for (int row = 0; row < values.length; row++) {
      if (seen[row]) {
        int arm = design.armOfRow()[row];
        double weight = design.weight(row) * inverseShares[row] / chances[row];
        sums[arm] += weight * (values[row] - predictions.value(arm, row));
        weights[arm] += weight;
      }
    }
    Arrays.setAll(sums, arm -> sums[arm] / weights[arm]);
    return sums;
  }
}
