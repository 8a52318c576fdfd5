package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.DeltaMethod;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.FiellerPivots;
import io.github.crossestimation.infer.FirstStage;
import io.github.crossestimation.infer.Interval;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.Pivots;
import io.github.crossestimation.infer.Scale;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The local average treatment effect (LATE), also called the complier average causal effect (CACE):
 * the effect of assignment on an outcome, over its effect on take-up (Angrist, Imbens and Rubin
 * 1996).
 */
record ComplierEstimand(Estimand outcome) implements Estimand {
  private static final int OUTCOME = 0;
  private static final int TAKE_UP = 1;

  @Override
  public double[] range(double[] observed) {
    return outcome.range(observed);
  }

  /**
   * The outcome less the effect times the take-up. That effect is shrunk, since over a weak first
   * stage it may be anything.
   */
  @Override
  public Linearization linearize(JointMeans unadjusted) {
    Linearized first = Linearized.difference(unadjusted, TAKE_UP, 1);
    double square = first.value() * first.value() + unadjusted.variance(first.gradient());
    double onOutcome = Linearized.difference(unadjusted, OUTCOME, 1).value();
    return Linearization.of(
        PlainArrays.filled(2, square > 0 ? onOutcome * first.value() / square : 0));
  }

  /** The effect is NaN if assignment did not move take-up, as chance allows in a weak trial. */
  @Override
  public Linearized effect(JointMeans means, int arm, Contrast contrast, List<String> arms) {
    Linearized onOutcome = Linearized.difference(means, OUTCOME, arm);
    Linearized first = Linearized.difference(means, TAKE_UP, arm);
    if (Math.abs(first.value())
        <= ArmContrast.ROUNDING * Math.sqrt(means.variance(first.gradient()))) {
      return new Linearized(Double.NaN, onOutcome.gradient());
    }
    double effect = onOutcome.value() / first.value();
    return new Linearized(
        effect, onOutcome.gradient().plus(-effect, first.gradient()).times(1 / first.value()));
  }

  @Override
  public Pivots pivots(Evidence evidence) {
    JointMeans means = evidence.means();
    String arm = evidence.arms().get(1);
    IntFunction<Effect> ofAssignment =
        column ->
            DeltaMethod.infer(means, arm, Scale.DIFFERENCE, Linearized.difference(means, column, 1))
                .at(evidence.level());
    Gradient onTakeUp = means.againstControl(TAKE_UP, 1);
    Gradient own = effect(means, 1, Contrast.DIFFERENCE, evidence.arms()).gradient();
    double scale = Math.sqrt(means.variance(onTakeUp)) * Math.sqrt(means.variance(own));
    return new FiellerPivots(
        new FirstStage(
            ofAssignment.apply(TAKE_UP),
            ofAssignment.apply(OUTCOME),
            scale > 0 ? means.covariance(onTakeUp, own) / scale : 0,
            evidence.interval() == Interval.SCORE));
  }
}
