package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.Pivots;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * What an outcome makes of its joint means: the arms' values, the effects, and their intervals. The
 * defaults are those of the mean of one column. An estimand that needs more of the data than the
 * means, as a quantile does, is made anew for each set of rows.
 */
public interface Estimand {
  /** The least and the most that an arm's value could be, given the first column's extremes. */
  default double[] range(double[] observed) {
    return observed;
  }

  /**
   * An arm's value, or NaN if only comparisons have a meaning. {@code entries} gives, for each
   * column, that arm's place among the means.
   */
  default Linearized value(JointMeans means, IntUnaryOperator entries, List<String> arms) {
    int entry = entries.applyAsInt(0);
    return new Linearized(means.mean(entry), Gradient.of(entry));
  }

  /** An arm's effect against the control. Throws {@code Inestimable} where it is not defined. */
  default Linearized effect(JointMeans means, int arm, Contrast contrast, List<String> arms) {
    return contrast == Contrast.DIFFERENCE
        ? Linearized.difference(means, 0, arm)
        : ArmContrast.of(this, "mean", means, arm, contrast, arms);
  }

  /** The combination of its columns that learners are to predict. */
  default Linearization linearize(JointMeans unadjusted) {
    return Linearization.none(1, unadjusted.keys().arms());
  }

  /** Chooses the tests and the intervals of the effects. */
  default Pivots pivots(Evidence evidence) {
    return Pivots.WALD;
  }

  /** What to do to every estimate's variance where the delta method alone gives too little. */
  default UnaryOperator<JointMeans> smallSampleCorrection(JointMeans unadjusted, Layout layout) {
    return UnaryOperator.identity();
  }

  /** What a user should know of these effects. */
  default List<String> remarks(EffectTable effects, List<String> arms) {
    return List.of();
  }
}
