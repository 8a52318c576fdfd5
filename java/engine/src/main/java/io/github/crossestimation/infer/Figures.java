package io.github.crossestimation.infer;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;

/**
 * Writes numbers as a journal prints them.
 *
 * @param error the standard error, which is shown to two digits and so sets the decimal places
 */
record Figures(double error, boolean percent) {
  String of(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "" : value > 0 ? "Inf" : "-Inf";
    }
    double times = percent ? 100 : 1;
    int places =
        error > 0 && Double.isFinite(error)
            ? Math.max(0, 1 - (int) Math.floor(Math.log10(times * error)))
            : 2;
    return BigDecimal.valueOf(times * value)
            .setScale(places, RoundingMode.HALF_EVEN)
            .toPlainString()
        + (percent ? "%" : "");
  }

  String interval(double low, double high) {
    return " [" + of(low) + ", " + of(high) + "]";
  }

  String estimate(Effect effect) {
    return Double.isNaN(effect.estimate()) ? "not estimated" : of(effect.estimate());
  }

  String interval(Effect effect) {
    return Double.isNaN(effect.estimate()) ? "" : interval(effect.low(), effect.high()).strip();
  }

  /** Only a quantile of a curve can be an arm's infinite value. */
  String armValue(double value) {
    return Double.isInfinite(value) ? "not reached" : of(value);
  }

  static String pValue(double p) {
    return Double.isNaN(p)
        ? ""
        : p < 0.001 ? "<0.001" : String.format(Locale.ROOT, p < 0.095 ? "%.3f" : "%.2f", p);
  }

  static String count(long events, long rows) {
    return String.format(Locale.ROOT, "%,d/%,d (%.1f%%)", events, rows, 100.0 * events / rows);
  }
}
