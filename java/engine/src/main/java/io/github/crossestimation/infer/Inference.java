package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Student;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An estimate on the scale of its test, from which its interval at any level follows.
 *
 * @param value NaN if it could not be estimated
 * @param special what gives the test and the interval in place of Wald's
 */
@Internal
public record Inference(
    String label, Scale scale, double value, double variance, double df, @Nullable Pivot special) {
  /** Stands in for infinite degrees of freedom in a confidence sequence. */
  private static final double LARGE_SAMPLE = 1e9;

  public Inference(String label, Scale scale, double value, double variance, double df) {
    this(label, scale, value, variance, df, null);
  }

  public static Inference unknown(String label, Scale scale) {
    return new Inference(label, scale, Double.NaN, Double.NaN, Double.NaN);
  }

  /** An adjusted variance over the unadjusted one; 1 if there was none to remove. */
  public static double varianceRatio(double adjusted, double unadjusted) {
    return unadjusted == 0 ? 1 : adjusted / unadjusted;
  }

  Inference with(Wald other) {
    return new Inference(label, scale, other.value(), other.error() * other.error(), other.df());
  }

  /** This estimate with the score test of a contrast of rates, unless that is null. */
  Inference scoredBy(@Nullable RateContrasts rates) {
    return rates == null
        ? this
        : (Double.isNaN(value) ? with(rates.direct(wald())) : this).testedBy(rates.pivot(variance));
  }

  Inference testedBy(@Nullable Pivot other) {
    double known = other == null || other.hasStandardError() ? variance : Double.NaN;
    return new Inference(label, scale, value, known, df, other);
  }

  /** What turns the scale of the test into that of the report. */
  double slope() {
    return scale.slope(value);
  }

  Wald wald() {
    return new Wald(value, Math.sqrt(variance), df);
  }

  Pivot pivot() {
    return special == null ? wald() : special;
  }

  Hypothesis anyEffect() {
    return Hypothesis.differentFrom(scale.noEffect());
  }

  public Effect at(double level) {
    return at(level, anyEffect());
  }

  Effect at(double level, Hypothesis hypothesis) {
    double probability = hypothesis.belowCritical(level);
    return within(count -> Student.quantile(probability, count), hypothesis);
  }

  /** The effect with the interval of a confidence sequence, and the p-value of a single look. */
  Effect sequentially(double progress, double level) {
    if (special instanceof RatePivot && variance == 0) {
      // An outcome that has not varied yet may not even be binary.
      return testedBy(null).sequentially(progress, level);
    }
    return within(
        count -> ConfidenceSequence.multiplier(progress, Math.min(LARGE_SAMPLE, count), level),
        anyEffect());
  }

  /** {@code critical} turns degrees of freedom into the interval's critical value. */
  private Effect within(DoubleUnaryOperator critical, Hypothesis hypothesis) {
    double nan = Double.NaN;
    if (Double.isNaN(df)) {
      return new Effect(label, nan, nan, nan, nan, nan, nan, nan);
    }
    Pivot pivot = pivot();
    double multiple = critical.applyAsDouble(pivot.df());
    Hypothesis.Test test = hypothesis.test(pivot, scale);
    return new Effect(
        label,
        scale.reported(value),
        slope() * Math.sqrt(variance),
        test.statistic(),
        pivot.df(),
        test.pValue(),
        limit(-1, multiple, hypothesis),
        limit(1, multiple, hypothesis));
  }

  /** An adjusted rate may lie outside 0 to 1, and the estimate then beyond the score limits. */
  private double limit(int side, double critical, Hypothesis hypothesis) {
    double limit = pivot().limit(side, critical);
    if (!hypothesis.bounds(side) && !Double.isNaN(limit)) {
      limit = side * Double.POSITIVE_INFINITY;
    }
    return scale.reported(side * limit < side * value ? value : limit);
  }
}
