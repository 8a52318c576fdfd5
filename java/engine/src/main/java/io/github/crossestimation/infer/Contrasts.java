package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;

/** Each arm's contrast with the control, by the delta method, with t intervals. */
@Internal
public final class Contrasts {
  /** A mean this close to a bound, relative to the outcome's level, is at it but for rounding. */
  private static final double ROUNDING = 1e-11;

  private final ArmMeans means;
  private final List<String> arms;
  private final Contrast contrast;

  public Contrasts(ArmMeans means, List<String> arms, Contrast contrast) {
    this.means = means;
    this.arms = arms;
    this.contrast = contrast;
    for (int entry = 0; contrast != Contrast.DIFFERENCE && entry < means.means().length; entry++) {
      requireInRange(entry);
    }
  }

  public List<Effect> effects(double level) {
    return IntStream.range(1, arms.size()).mapToObj(arm -> effect(arm, level)).toList();
  }

  /** The covariance of the contrasts, on their own scale. */
  public List<List<Double>> covariance() {
    return IntStream.range(1, arms.size())
        .mapToObj(
            arm ->
                IntStream.range(1, arms.size())
                    .mapToObj(
                        other ->
                            contrast.valueSlope(linked(arm))
                                * contrast.valueSlope(linked(other))
                                * (arm == other
                                    ? linkedVariance(arm)
                                    : linkedCovariance(arm, other)))
                    .toList())
        .toList();
  }

  /** The variance on the scale of the test. */
  public double linkedVariance(int arm) {
    double variance = linkedCovariance(arm, arm);
    // Arms that are each constant leave only rounding, which must not pass for precision.
    double noise = 1e-14 * linked(arm);
    return variance > noise * noise ? variance : 0;
  }

  private Effect effect(int arm, double level) {
    double linked = linked(arm);
    double error = Math.sqrt(linkedVariance(arm));
    double freedom = satterthwaite(arm);
    TDistribution t = new TDistribution(null, freedom, 1e-13);
    double half = t.inverseCumulativeProbability((1 + level) / 2) * error;
    double statistic = error > 0 ? linked / error : Double.NaN;
    double pValue = error > 0 ? 2 * t.cumulativeProbability(-Math.abs(statistic)) : Double.NaN;
    return new Effect(
        arms.get(arm),
        contrast.value(linked),
        contrast.valueSlope(linked) * error,
        statistic,
        freedom,
        pValue,
        contrast.value(linked - half),
        contrast.value(linked + half));
  }

  private double linked(int arm) {
    return contrast == Contrast.DIFFERENCE
        ? means.difference(arm)
        : contrast.link(means.mean(arm)) - contrast.link(means.mean(means.controlFor(arm)));
  }

  private double linkedCovariance(int arm, int other) {
    return means.parts().stream().mapToDouble(part -> linkedCovariance(part, arm, other)).sum();
  }

  private double linkedCovariance(ArmMeans.Part part, int arm, int other) {
    double sum = 0;
    for (int s : new int[] {arm, means.controlFor(arm)}) {
      for (int t : new int[] {other, means.controlFor(other)}) {
        double sign = (s == arm) == (t == other) ? 1 : -1;
        sum +=
            sign
                * contrast.linkSlope(means.mean(s))
                * contrast.linkSlope(means.mean(t))
                * part.covariance()[s][t];
      }
    }
    return sum;
  }

  private double satterthwaite(int arm) {
    double[] variances =
        means.parts().stream()
            .mapToDouble(part -> Math.max(0, linkedCovariance(part, arm, arm)))
            .toArray();
    double total = Vectors.sum(variances);
    double inverse = 0;
    double pooled = 0;
    for (int p = 0; p < variances.length; p++) {
      double freedom = means.parts().get(p).degreesOfFreedom()[arm];
      inverse += variances[p] > 0 ? (variances[p] / total) * (variances[p] / total) / freedom : 0;
      pooled += freedom;
    }
    return total > 0 ? 1 / inverse : pooled;
  }

  private void requireInRange(int entry) {
    double mean = means.mean(entry);
    double slack = ROUNDING * Math.abs(means.level());
    boolean odds = contrast == Contrast.ODDS_RATIO;
    if (!(mean > slack) || (odds && !(mean < 1 - slack))) {
      throw new IllegalArgumentException(
          (odds
                  ? "An odds ratio needs means strictly between 0 and 1"
                  : "A ratio or lift needs positive means")
              + ", but arm \""
              + arms.get(entry < arms.size() ? entry : 0)
              + "\" has a mean of "
              + String.format(Locale.ROOT, "%.4g", Math.abs(mean) <= slack ? 0 : mean)
              + ". Use the contrast \"difference\".");
    }
  }
}
