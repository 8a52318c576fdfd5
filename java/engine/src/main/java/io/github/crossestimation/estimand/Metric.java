package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.FirstStage;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.Proportion;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A kind of outcome: which columns' arm means it needs, and what it makes of them. The rest of the
 * engine asks a metric, and never which kind it is.
 *
 * <p>The defaults are those of the mean of one column. A statistic that is no mean, such as a point
 * on a survival curve, becomes one by giving its influence function from {@link #columns}.
 */
public interface Metric {
  /** What messages call this kind, as in "a censored time". */
  String label();

  /** False if a summary's moments are enough. */
  default boolean needsRows() {
    return false;
  }

  default int columnCount() {
    return 1;
  }

  /** The columns whose arm means it needs, from those that were recorded on a design's rows. */
  default List<double[]> columns(List<double[]> recorded, Design design) {
    return recorded;
  }

  /** Null unless follow-up can end before the first column's value is known. */
  default @Nullable Censoring censoring(List<double[]> recorded) {
    return null;
  }

  /** The least and the most that an arm's value could be, given the first column's extremes. */
  default double[] range(double[] observed) {
    return observed;
  }

  /** Null unless an arm's value is a proportion. {@code isBinary} tests the first column. */
  default @Nullable Proportion proportion(double[] range, BooleanSupplier isBinary) {
    return null;
  }

  /**
   * Whether an arm's value is a mean over rows, which treatment can move by changing their number.
   */
  default boolean averagesRows() {
    return true;
  }

  /** What learners are to predict. It is asked only of a metric with several columns. */
  default Linearization linearize(JointMeans unadjusted, List<String> arms) {
    return Linearization.none(columnCount(), arms.size());
  }

  /** By row, up to a constant: the influence function of the value of all the rows together. */
  default double[] pooledInfluence(List<double[]> columns) {
    return columns.get(0);
  }

  /** The same, up to a factor, for the value of each row's own arm. */
  default double[] influenceByArm(List<double[]> columns, Design design) {
    return columns.get(0);
  }

  /** An arm's value. {@code entries} gives, for each column, that arm's place among the means. */
  default Linearized value(JointMeans means, IntUnaryOperator entries, List<String> arms) {
    int entry = entries.applyAsInt(0);
    return new Linearized(means.mean(entry), Gradient.of(entry));
  }

  /** An arm's effect against the control. Throws {@link Inestimable} where it is not defined. */
  default Linearized effect(JointMeans means, int arm, Contrast contrast, List<String> arms) {
    return contrast == Contrast.DIFFERENCE
        ? Linearized.difference(means, 0, arm)
        : ArmContrast.of(this, means, arm, contrast, arms);
  }

  /** Null unless the effect is an instrumental-variable estimate. */
  default @Nullable FirstStage firstStage(JointMeans means, List<String> arms, double level) {
    return null;
  }

  /** What to do to every estimate's variance where the delta method alone gives too little. */
  default UnaryOperator<JointMeans> smallSampleCorrection(JointMeans unadjusted, Layout layout) {
    return UnaryOperator.identity();
  }

  /** Refuses arms, or a factorial, for which the effect has no meaning. */
  default void requireSupported(List<String> arms, Factorial factors) {}

  /** Refuses columns that hold no effect to estimate. */
  default void requireUsable(List<double[]> columns) {}

  /** Refuses a contrast that has no meaning for values in this range. */
  default void requireContrast(Contrast contrast, double[] range) {
    if (contrast == Contrast.ODDS_RATIO && (range[0] < 0 || range[1] > 1)) {
      throw new IllegalArgumentException(
          "An odds ratio needs an outcome between 0 and 1, but it runs from "
              + range[0]
              + " to "
              + range[1]
              + ". Code it 0/1, or use another contrast.");
    }
  }
}
