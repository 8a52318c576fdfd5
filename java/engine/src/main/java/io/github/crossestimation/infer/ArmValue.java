package io.github.crossestimation.infer;

import io.github.crossestimation.data.Measure;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Series;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;

/** What an arm is measured by: its mean, or its mean over its denominator's. */
@Internal
public record ArmValue(Measure measure, List<String> arms) {
  /** A mean this close to a bound, relative to the outcome's level, is at it but for rounding. */
  private static final double ROUNDING = 1e-11;

  public Estimand.Linearized of(JointMeans means, int arm) {
    return at(means, series -> means.keys().entry(series, arm));
  }

  /** The control's, over the same blocks as an arm's. */
  Estimand.Linearized ofControlFor(JointMeans means, int arm) {
    return at(means, series -> means.keys().controlFor(series, arm));
  }

  /** Refuses a value that has no logarithm, or no odds. */
  void requireInRange(JointMeans means, Estimand.Linearized found, boolean odds) {
    int entry = found.gradient().entries()[0];
    double slack = ROUNDING * Math.abs(means.level(entry) * found.gradient().slopes()[0]);
    double value = found.value();
    if (!(value > slack) || (odds && !(value < 1 - slack))) {
      throw new Inestimable(
          (odds
                  ? "An odds ratio needs means strictly between 0 and 1"
                  : "A ratio or lift needs positive means")
              + ", but arm \""
              + labelOf(means, entry)
              + "\" has a mean of "
              + String.format(Locale.ROOT, "%.4g", Math.abs(value) <= slack ? 0 : value)
              + ".",
          "Use the contrast \"difference\".");
    }
  }

  private Estimand.Linearized at(JointMeans means, ToIntFunction<Series> entryOf) {
    int top = entryOf.applyAsInt(Series.OUTCOME);
    if (measure != Measure.RATIO) {
      return new Estimand.Linearized(
          means.mean(top), new Gradient(new int[] {top}, new double[] {1}));
    }
    int bottom = entryOf.applyAsInt(Series.DIVISOR);
    double denominator = means.mean(bottom);
    if (!(denominator > ROUNDING * means.level(bottom))) {
      boolean zero = Math.abs(denominator) <= ROUNDING * means.level(bottom);
      throw new Inestimable(
          "The ratio's denominator is "
              + (zero ? "zero" : "negative once adjusted")
              + " in arm \""
              + labelOf(means, bottom)
              + "\".",
          zero ? "An arm needs some exposure to have a ratio." : "Use fewer covariates.");
    }
    double ratio = means.mean(top) / denominator;
    return new Estimand.Linearized(
        ratio,
        new Gradient(
            new int[] {top, bottom}, new double[] {1 / denominator, -ratio / denominator}));
  }

  private String labelOf(JointMeans means, int entry) {
    return arms.get(means.keys().key(entry).arm());
  }
}
