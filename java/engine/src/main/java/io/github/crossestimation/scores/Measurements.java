package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.Vectors;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the estimator needs of one outcome: that outcome, and a prediction of it for each arm.
 *
 * @param divisor the same for its denominator or the take-up, in the same cells
 */
public record Measurements(
    Layout layout, Variable outcome, List<Variable> predictions, @Nullable Measurements divisor) {
  public Measurements(Layout layout, Variable outcome, List<Variable> predictions) {
    this(layout, outcome, predictions, null);
  }

  public Measurements over(@Nullable Measurements other) {
    return new Measurements(layout, outcome, predictions, other);
  }

  public static Measurements unadjusted(Layout layout, Variable outcome) {
    return new Measurements(
        layout, outcome, Collections.nCopies(layout.arms, Variable.zero(layout)));
  }

  /** The outcome less its own arm's prediction, with nothing left to adjust it by. */
  public Measurements residuals() {
    double[] means = outcome.means().clone();
    for (int cell = 0; cell < means.length; cell++) {
      means[cell] -= predictions.get(cell % layout.arms).means()[cell];
    }
    double[][] deviations = new double[layout.arms][];
    for (int arm = 0; arm < layout.arms; arm++) {
      deviations[arm] =
          Variable.sum(1, outcome.deviations()[arm], -1, predictions.get(arm).deviations()[arm]);
    }
    return unadjusted(layout, new Variable(outcome.level(), means, deviations))
        .over(divisor == null ? null : divisor.residuals());
  }

  /** An outcome of 0 with the same predictions, whose means are what adjustment adds to each. */
  public Measurements adjustmentAlone() {
    return new Measurements(
        layout,
        Variable.zero(layout),
        predictions,
        divisor == null ? null : divisor.adjustmentAlone());
  }

  /** The arms' average prediction, as an outcome that every arm predicts exactly. */
  public Measurements averagePrediction() {
    Variable average = Variable.zero(layout);
    for (Variable prediction : predictions) {
      average = average.plus(1.0 / layout.arms, prediction);
    }
    return new Measurements(
        layout,
        average,
        Collections.nCopies(layout.arms, average),
        divisor == null ? null : divisor.averagePrediction());
  }

  /** For each arm, one less the variance of its residuals over that of its outcomes. */
  public double[] explained() {
    double[][] residuals = residuals().outcome.deviations();
    double[] shares = new double[layout.arms];
    for (int arm = 0; arm < shares.length; arm++) {
      double total = Vectors.dot(outcome.deviations()[arm], outcome.deviations()[arm]);
      shares[arm] = total > 0 ? 1 - Vectors.dot(residuals[arm], residuals[arm]) / total : 0;
    }
    return shares;
  }
}
