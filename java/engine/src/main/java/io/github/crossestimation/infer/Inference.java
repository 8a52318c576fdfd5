package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Student;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An estimate on the scale of its test, from which its interval at any level follows.
 *
 * @param value NaN if it could not be estimated
 * @param score what gives the test and the interval where events are few
 */
@Internal
public record Inference(
    String label,
    Contrast contrast,
    double value,
    double variance,
    double df,
    @Nullable FirstStage firstStage,
    @Nullable ScoreInterval score) {
  /** Stands in for infinite degrees of freedom in a confidence sequence. */
  private static final double LARGE_SAMPLE = 1e9;

  public Inference(
      String label,
      Contrast contrast,
      double value,
      double variance,
      double df,
      @Nullable FirstStage firstStage) {
    this(label, contrast, value, variance, df, firstStage, null);
  }

  Inference scoredBy(@Nullable ScoreInterval interval) {
    return new Inference(label, contrast, value, variance, df, firstStage, interval);
  }

  public static Inference unknown(String label, Contrast contrast) {
    return new Inference(label, contrast, Double.NaN, Double.NaN, Double.NaN, null);
  }

  Inference with(@Nullable FirstStage stage) {
    return new Inference(label, contrast, value, variance, df, stage);
  }

  /** An adjusted variance over the unadjusted one; 1 if there was none to remove. */
  public static double varianceRatio(double adjusted, double unadjusted) {
    return unadjusted == 0 ? 1 : adjusted / unadjusted;
  }

  /** What turns the scale of the test into that of the report. */
  double slope() {
    return contrast.valueSlope(value);
  }

  /** Whether the test is of the estimate over its standard error. */
  boolean isWald() {
    return score == null && (firstStage == null || !firstStage.needsFieller());
  }

  public Effect at(double level) {
    return within(count -> Student.quantile((1 + level) / 2, count));
  }

  /** With the interval of a confidence sequence, and the p-value of a single look. */
  Effect sequentially(double progress, double level) {
    if (score != null && variance == 0) {
      // An outcome that has not varied yet may not even be binary.
      return scoredBy(null).sequentially(progress, level);
    }
    return within(
        count -> ConfidenceSequence.multiplier(progress, Math.min(LARGE_SAMPLE, count), level));
  }

  /** {@code multiplier} turns degrees of freedom into standard errors on either side. */
  private Effect within(DoubleUnaryOperator multiplier) {
    double nan = Double.NaN;
    if (Double.isNaN(df)) {
      return new Effect(label, nan, nan, nan, nan, nan, nan, nan);
    }
    double error = Math.sqrt(variance);
    if (score != null) {
      return byScore(score, error, multiplier.applyAsDouble(score.df()));
    }
    double quantile = multiplier.applyAsDouble(df);
    if (firstStage != null && firstStage.needsFieller()) {
      return byFieller(firstStage, error, quantile);
    }
    double statistic = error > 0 ? value / error : nan;
    // An outcome that has not varied rules nothing out.
    double half = error == 0 ? Double.POSITIVE_INFINITY : quantile * error;
    return new Effect(
        label,
        contrast.value(value),
        slope() * error,
        statistic,
        df,
        Student.pValue(statistic, df),
        contrast.value(value - half),
        contrast.value(value + half));
  }

  /** An adjusted rate may lie outside 0 to 1, and the estimate then beyond the score limits. */
  private Effect byScore(ScoreInterval interval, double error, double quantile) {
    double statistic = interval.statistic();
    return new Effect(
        label,
        value,
        error,
        statistic,
        interval.df(),
        Student.pValue(statistic, interval.df()),
        Math.min(value, interval.limit(-1, quantile)),
        Math.max(value, interval.limit(1, quantile)));
  }

  private Effect byFieller(FirstStage stage, double error, double quantile) {
    double[] limits = stage.fieller(error, quantile);
    double centre = Double.isNaN(value) ? 0 : value;
    double statistic =
        Math.copySign(1, stage.onTakeUp().estimate() + 0.0) * stage.onOutcome().statistic();
    double pValue = Student.pValue(statistic, df);
    return new Effect(
        label, value, error, statistic, df, pValue, centre + limits[0], centre + limits[1]);
  }
}
