package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Series;

/**
 * The effect of assignment on the outcome over its effect on take-up (Angrist, Imbens and Rubin
 * 1996).
 */
@Internal
public record ComplierEffect(String label) implements Estimand {
  private static final double ROUNDING = 1e-11;

  /** NaN if assignment moved take-up not at all, which chance can do to a weak first stage. */
  @Override
  public Linearized at(JointMeans means) {
    Gradient onOutcome = means.againstControl(Series.OUTCOME, 1);
    Gradient onTakeUp = means.againstControl(Series.DIVISOR, 1);
    double firstStage = means.difference(onTakeUp);
    if (Math.abs(firstStage) <= ROUNDING * Math.sqrt(means.variance(onTakeUp))) {
      return new Linearized(Double.NaN, onOutcome);
    }
    double effect = means.difference(onOutcome) / firstStage;
    return new Linearized(effect, onOutcome.plus(-effect, onTakeUp).times(1 / firstStage));
  }

  @Override
  public Contrast contrast() {
    return Contrast.DIFFERENCE;
  }

  public FirstStage firstStage(JointMeans means, double level) {
    Gradient onTakeUp = means.againstControl(Series.DIVISOR, 1);
    Gradient own = at(means).gradient();
    double scale = Math.sqrt(means.variance(onTakeUp)) * Math.sqrt(means.variance(own));
    return new FirstStage(
        ofAssignment(means, Series.DIVISOR).at(level),
        ofAssignment(means, Series.OUTCOME).at(level),
        scale > 0 ? means.covariance(onTakeUp, own) / scale : 0);
  }

  private Inference ofAssignment(JointMeans means, Series series) {
    Gradient difference = means.againstControl(series, 1);
    return DeltaMethod.infer(
        means, label, contrast(), new Linearized(means.difference(difference), difference));
  }
}
