package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Proportion;
import io.github.crossestimation.infer.Scale;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A kind of outcome: what it supports, and how its rows become columns whose arm means give the
 * effect. The rest of the engine asks a metric, and never which class it is.
 *
 * <p>A statistic that is no mean, such as a point on a survival curve, becomes one by giving its
 * influence function as its column.
 */
public interface Metric {
  /** Its name in messages, and the table of what it supports. */
  Kind kind();

  /**
   * The columns whose arm means it needs on a design's rows, with the estimand that reads them.
   * Where missing outcomes are modelled, the recorded columns and these have NaN.
   */
  Response influenceColumns(List<double[]> recorded, Design design, PropensityWeights inverses);

  /** The form of this kind that needs only a summary's moments, or null if it needs the rows. */
  default @Nullable MomentKind momentForm() {
    return null;
  }

  /** The scale of its effects, given the contrast that was asked for. */
  default Scale scale(Contrast contrast) {
    return Scale.of(contrast);
  }

  /** Each row's follow-up, or null unless that can end before the outcome is known. */
  default @Nullable Censoring censoring(List<double[]> recorded) {
    return null;
  }

  /** Whether a row had the event that a report counts, or null if the outcome has none. */
  default @Nullable IntPredicate events(List<double[]> recorded) {
    return null;
  }

  /** The proportion that an arm's value is, or null. {@code isBinary} tests the first column. */
  default @Nullable Proportion proportion(double[] range, BooleanSupplier isBinary) {
    return null;
  }

  /** Each row's influence on the value of its own arm, up to a constant. */
  default double[] influenceOnArm(List<double[]> columns, Design design) {
    return columns.get(0);
  }
}
