package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Series;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** One arm's mean against the control's. */
@Internal
public record ArmContrast(Contrast contrast, Series series, int arm, List<String> arms)
    implements Estimand {
  /** A mean this close to a bound, relative to the outcome's level, is at it but for rounding. */
  private static final double ROUNDING = 1e-11;

  /** One for each arm but the control. */
  public static List<Estimand> forEachArm(Contrast contrast, Series series, List<String> arms) {
    return IntStream.range(1, arms.size())
        .<Estimand>mapToObj(arm -> new ArmContrast(contrast, series, arm, arms))
        .toList();
  }

  @Override
  public String label() {
    return arms.get(arm);
  }

  @Override
  public Linearized at(JointMeans means) {
    Gradient difference = means.againstControl(series, arm);
    int own = difference.entries()[0];
    int control = difference.entries()[1];
    if (contrast == Contrast.DIFFERENCE) {
      return new Linearized(means.difference(own, control), difference);
    }
    double base = meanInRange(means, control);
    double mean = meanInRange(means, own);
    return new Linearized(
        contrast.link(mean) - contrast.link(base),
        new Gradient(
            difference.entries(),
            new double[] {contrast.linkSlope(mean), -contrast.linkSlope(base)}));
  }

  @Override
  public double reported(double value) {
    return contrast.value(value);
  }

  @Override
  public double reportedSlope(double value) {
    return contrast.valueSlope(value);
  }

  private double meanInRange(JointMeans means, int entry) {
    double mean = means.mean(entry);
    double slack = ROUNDING * Math.abs(means.level(entry));
    boolean odds = contrast == Contrast.ODDS_RATIO;
    if (!(mean > slack) || (odds && !(mean < 1 - slack))) {
      throw new IllegalArgumentException(
          (odds
                  ? "An odds ratio needs means strictly between 0 and 1"
                  : "A ratio or lift needs positive means")
              + ", but arm \""
              + arms.get(means.keys().key(entry).arm())
              + "\" has a mean of "
              + String.format(Locale.ROOT, "%.4g", Math.abs(mean) <= slack ? 0 : mean)
              + ". Use the contrast \"difference\".");
    }
    return mean;
  }
}
