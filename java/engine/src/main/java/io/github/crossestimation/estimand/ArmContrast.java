package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.JointMeans;
import java.util.List;
import java.util.Locale;

/** One arm's value against the control's, on the scale where a contrast is a difference. */
final class ArmContrast {
  /** A mean this close to a bound, relative to the outcome's level, is at it but for rounding. */
  static final double ROUNDING = 1e-11;

  private ArmContrast() {}

  /** {@code name} is what messages call an arm's value. */
  static Linearized of(
      Estimand estimand,
      String name,
      JointMeans means,
      int arm,
      Contrast contrast,
      List<String> arms) {
    Linearized base = estimand.value(means, column -> means.keys().controlFor(column, arm), arms);
    Linearized own = estimand.value(means, column -> means.keys().entry(column, arm), arms);
    if (contrast != Contrast.DIFFERENCE) {
      requireInRange(name, means, base, contrast == Contrast.ODDS_RATIO, arms.get(0));
      requireInRange(name, means, own, contrast == Contrast.ODDS_RATIO, arms.get(arm));
    }
    return new Linearized(
        contrast.link(own.value()) - contrast.link(base.value()),
        own.gradient()
            .times(contrast.linkSlope(own.value()))
            .plus(-contrast.linkSlope(base.value()), base.gradient()));
  }

  /** Refuses a value that has no logarithm, or no odds. */
  private static void requireInRange(
      String name, JointMeans means, Linearized found, boolean odds, String arm) {
    int entry = found.gradient().entries()[0];
    double slack = ROUNDING * Math.abs(means.level(entry) * found.gradient().slopes()[0]);
    double value = found.value();
    if (!(value > slack) || (odds && !(value < 1 - slack))) {

      throw Inestimable.undefined(
          (odds
                  ? "An odds ratio needs " + name + "s strictly between 0 and 1"
                  : "A ratio or lift needs positive " + name + "s")
              + ", but arm \""
              + arm
              + "\" has a "
              + name
              + " of "
              + String.format(Locale.ROOT, "%.4g", Math.abs(value) <= slack ? 0 : value)
              + ".",
          "Use Contrast.DIFFERENCE.");
    }
  }
}
