package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Proportion;
import io.github.crossestimation.infer.Scale;
import io.github.crossestimation.scores.JointMeans;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A kind of outcome: which columns' arm means it needs, and what it makes of them. The rest of the
 * engine asks a metric, and never which kind it is.
 *
 * <p>The defaults are those of the mean of one column. A statistic that is no mean, such as a point
 * on a survival curve, becomes one by giving its influence function from {@link #respond}.
 */
public interface Metric extends Estimand {
  /** What messages call this kind, as in "a censored time". */
  String label();

  /** False if a summary's moments are enough. */
  default boolean needsRows() {
    return hasInfluenceValues();
  }

  default int columnCount() {
    return 1;
  }

  /** The columns whose arm means it needs, from those that were recorded on a design's rows. */
  default Response respond(List<double[]> recorded, Design design) {
    return new Response(this, this, recorded, recorded);
  }

  /**
   * The same where outcomes are missing and modelled; its columns have NaN there. A kind whose
   * columns depend on the arms' distributions asks for the rows' inverse response propensities.
   */
  default Response respond(List<double[]> recorded, Design design, Supplier<double[]> inverses) {
    return respond(recorded, design);
  }

  /** Whether its columns are influence values, which a summary's moments cannot give. */
  default boolean hasInfluenceValues() {
    return false;
  }

  /**
   * Whether those values mean something only among the rows that they were made from, as ranks do.
   * Learners then predict the first column, and that is rescaled for the others and for subgroups.
   */
  default boolean isRelative() {
    return false;
  }

  /** That of the effects. */
  default Scale scale(Contrast contrast) {
    return Scale.of(contrast);
  }

  /** Null if it can give a contrast; otherwise what to do instead. */
  default @Nullable String declines(Contrast contrast) {
    return null;
  }

  /** Null unless follow-up can end before the first column's value is known. */
  default @Nullable Censoring censoring(List<double[]> recorded) {
    return null;
  }

  /** By row, whether it had the event that a report counts; null if the outcome has none. */
  default @Nullable IntPredicate events(List<double[]> recorded) {
    return null;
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

  /** Refuses a design, or a factorial, for which the effect has no meaning. */
  default void requireSupported(Design design, Factorial factors) {}

  /** Refuses a model of missing outcomes that cannot be made right. */
  default void requireModellable() {}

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
