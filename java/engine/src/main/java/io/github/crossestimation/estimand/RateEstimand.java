package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Interval;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.Pivots;
import io.github.crossestimation.infer.Proportion;
import io.github.crossestimation.scores.JointMeans;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The effects on a proportion, with score tests and intervals. */
public record RateEstimand(Proportion proportion) implements Estimand {
  /** This estimand where it applies and was asked for, and otherwise the one that is given. */
  public static Estimand or(
      Estimand other, @Nullable Proportion proportion, Contrast contrast, Interval interval) {
    return proportion != null && interval == Interval.SCORE && proportion.takes(contrast)
        ? new RateEstimand(proportion)
        : other;
  }

  @Override
  public Linearized effect(JointMeans means, int arm, Contrast contrast, List<String> arms) {
    return contrast != Contrast.DIFFERENCE && proportion.defines(means, contrast)
        ? proportion.effect(means, arm, contrast)
        : Estimand.super.effect(means, arm, contrast, arms);
  }

  @Override
  public Pivots pivots(Evidence evidence) {
    return proportion.rates(
        evidence.means(),
        evidence.unadjusted(),
        evidence.layout(),
        evidence.contrast(),
        evidence.rows(),
        evidence.units());
  }
}
