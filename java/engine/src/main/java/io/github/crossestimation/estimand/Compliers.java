package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.DeltaMethod;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.FirstStage;
import io.github.crossestimation.infer.Interval;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.Scale;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The local average treatment effect (LATE), also called the complier average causal effect (CACE):
 * the effect of assignment on an outcome, over its effect on take-up (Angrist, Imbens and Rubin
 * 1996). The take-up is recorded after the outcome's own columns.
 */
public record Compliers(Metric outcome) implements Metric {
  private static final int OUTCOME = 0;
  private static final int TAKE_UP = 1;

  @Override
  public String label() {
    return "the effect on compliers";
  }

  @Override
  public boolean needsRows() {
    return true;
  }

  @Override
  public int columnCount() {
    return 2;
  }

  @Override
  public boolean hasInfluenceValues() {
    return outcome.hasInfluenceValues();
  }

  @Override
  public Response respond(List<double[]> recorded, Design design) {
    int last = recorded.size() - 1;
    double[] values = outcome.respond(recorded.subList(0, last), design).columns().get(0);
    return new Response(this, this, recorded, List.of(values, recorded.get(last)));
  }

  @Override
  public @Nullable Censoring censoring(List<double[]> recorded) {
    return outcome.censoring(recorded.subList(0, recorded.size() - 1));
  }

  @Override
  public @Nullable IntPredicate events(List<double[]> recorded) {
    return outcome.events(recorded.subList(0, recorded.size() - 1));
  }

  @Override
  public double[] range(double[] observed) {
    return outcome.range(observed);
  }

  /**
   * The outcome less the effect times the take-up. That effect is shrunk, since over a weak first
   * stage it may be anything.
   */
  @Override
  public Linearization linearize(JointMeans unadjusted, List<String> arms) {
    Linearized first = Linearized.difference(unadjusted, TAKE_UP, 1);
    double square = first.value() * first.value() + unadjusted.variance(first.gradient());
    double onOutcome = Linearized.difference(unadjusted, OUTCOME, 1).value();
    return Linearization.of(
        PlainArrays.filled(2, square > 0 ? onOutcome * first.value() / square : 0));
  }

  /** NaN if assignment moved take-up not at all, which chance can do to a weak first stage. */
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
  public FirstStage firstStage(
      JointMeans means, List<String> arms, double level, Interval interval) {
    IntFunction<Effect> ofAssignment =
        column ->
            DeltaMethod.infer(
                    means, arms.get(1), Scale.DIFFERENCE, Linearized.difference(means, column, 1))
                .at(level);
    Gradient onTakeUp = means.againstControl(TAKE_UP, 1);
    Gradient own = effect(means, 1, Contrast.DIFFERENCE, arms).gradient();
    double scale = Math.sqrt(means.variance(onTakeUp)) * Math.sqrt(means.variance(own));
    return new FirstStage(
        ofAssignment.apply(TAKE_UP),
        ofAssignment.apply(OUTCOME),
        scale > 0 ? means.covariance(onTakeUp, own) / scale : 0,
        interval == Interval.SCORE);
  }

  @Override
  public void requireSupported(Design design, Factorial factors) {
    List<String> arms = design.armLabels();
    if (arms.size() > 2) {
      throw new IllegalArgumentException(
          "The effect on compliers is not supported with "
              + (factors.names().isEmpty() ? "more than two arms" : "a factorial")
              + ", and the assignment has "
              + Labels.list(arms)
              + ". Keep the rows of two arms.");
    }
    if (outcome.isRelative()) {
      throw new IllegalArgumentException(
          "The effect on compliers is not supported for "
              + outcome.label()
              + ". Give the assignment alone, for its effect.");
    }
    if (outcome.columnCount() > 1) {
      throw new IllegalArgumentException(
          "The effect on compliers is not supported for "
              + outcome.label()
              + ". Give its numerator and its denominator as two outcomes.");
    }
  }

  @Override
  public void requireUsable(List<double[]> columns) {
    if (Descriptives.isConstant(columns.get(TAKE_UP))) {
      throw new IllegalArgumentException(
          "There is no take-up that depends on the assignment: it is "
              + Labels.number(columns.get(TAKE_UP)[0])
              + " in every row. Without compliers there is no effect on them.");
    }
  }

  @Override
  public void requireContrast(Contrast contrast, double[] range) {
    if (contrast != Contrast.DIFFERENCE) {
      throw new IllegalArgumentException(
          "The effect on compliers is a difference; the contrast \""
              + contrast.name().toLowerCase(Locale.ROOT)
              + "\" is not supported for it.");
    }
  }
}
