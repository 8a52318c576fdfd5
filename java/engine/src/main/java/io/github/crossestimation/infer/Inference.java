package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * An estimate on the scale of its test, from which its interval at any level follows.
 *
 * @param value NaN if it could not be estimated
 */
@Internal
public record Inference(
    String label,
    Contrast contrast,
    double value,
    double variance,
    double freedom,
    @Nullable FirstStage firstStage) {
  public static Inference unknown(String label, Contrast contrast) {
    return new Inference(label, contrast, Double.NaN, Double.NaN, Double.NaN, null);
  }

  Inference with(@Nullable FirstStage stage) {
    return new Inference(label, contrast, value, variance, freedom, stage);
  }

  /** What turns the scale of the test into that of the report. */
  double slope() {
    return contrast.valueSlope(value);
  }

  boolean isFieller() {
    return firstStage != null && firstStage.needsFieller();
  }

  public Effect at(double level) {
    return within(t -> t.inverseCumulativeProbability((1 + level) / 2));
  }

  /** With the interval of a confidence sequence, and the p-value of a single look. */
  Effect sequentially(double progress, double level) {
    Effect found = within(t -> ConfidenceSequence.multiplier(progress, freedom, level));
    // An outcome that has not varied yet, such as a rare event, rules nothing out.
    return variance != 0
        ? found
        : new Effect(
            label,
            found.estimate(),
            0,
            Double.NaN,
            freedom,
            Double.NaN,
            contrast.value(Double.NEGATIVE_INFINITY),
            Double.POSITIVE_INFINITY);
  }

  private Effect within(ToDoubleFunction<TDistribution> multiplier) {
    double nan = Double.NaN;
    if (Double.isNaN(freedom)) {
      return new Effect(label, nan, nan, nan, nan, nan, nan, nan);
    }
    double error = Math.sqrt(variance);
    TDistribution t = new TDistribution(null, freedom, 1e-13);
    double quantile = multiplier.applyAsDouble(t);
    if (firstStage != null && firstStage.needsFieller()) {
      return byFieller(firstStage, error, quantile);
    }
    double statistic = error > 0 ? value / error : nan;
    return new Effect(
        label,
        contrast.value(value),
        slope() * error,
        statistic,
        freedom,
        error > 0 ? 2 * t.cumulativeProbability(-Math.abs(statistic)) : nan,
        contrast.value(value - quantile * error),
        contrast.value(value + quantile * error));
  }

  private Effect byFieller(FirstStage stage, double error, double quantile) {
    double[] limits = stage.fieller(error, quantile);
    double centre = Double.isNaN(value) ? 0 : value;
    double statistic =
        Math.copySign(1, stage.onTakeUp().estimate() + 0.0) * stage.onOutcome().statistic();
    double pValue =
        Double.isNaN(statistic)
            ? statistic
            : 2
                * new TDistribution(null, freedom, 1e-13)
                    .cumulativeProbability(-Math.abs(statistic));
    return new Effect(
        label, value, error, statistic, freedom, pValue, centre + limits[0], centre + limits[1]);
  }
}
