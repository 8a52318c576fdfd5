package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Layout;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An outcome whose mean is a proportion, between two values.
 *
 * @param censored whether it is a Kaplan-Meier estimate, which varies more than a binomial one
 */
@Internal
public record Proportion(double low, double span, boolean censored) {
  /** Of an outcome with two values. One that is always 0 or always 1 is taken to be such. */
  public static @Nullable Proportion between(double least, double most) {
    if (least < most) {
      return new Proportion(least, most - least, false);
    }
    return least == 0 || least == 1 ? new Proportion(0, 1, false) : null;
  }

  /** Whether the two values are 0 and 1. */
  public boolean isShare() {
    return low == 0 && span == 1;
  }

  /** The control's mean, and each other arm's difference from it. */
  public record Differences(double control, List<Inference> effects) {}

  /** {@code rows} and {@code clusters} are counts by arm; without clusters they are equal. */
  public EventRates rates(
      Differences adjusted, Differences plain, Layout layout, long[] rows, long[] clusters) {
    double[] sizes = Arrays.stream(layout.workingVariances()).map(share -> 1 / share).toArray();
    double[] observed = ratesOf(plain);
    double[] events = new double[sizes.length];
    Arrays.setAll(events, arm -> sizes[arm] * Math.min(observed[arm], 1 - observed[arm]));
    double[] inflations = new double[sizes.length];
    double df = Double.POSITIVE_INFINITY;
    for (int arm = 1; arm < sizes.length; arm++) {
      Inference unadjusted = plain.effects().get(arm - 1);
      double binomial =
          observed[0] * (1 - observed[0]) / sizes[0]
              + observed[arm] * (1 - observed[arm]) / sizes[arm];
      // With no events to tell, a cluster's rows are taken to share their fate.
      double designEffect =
          unadjusted.variance() > 0 && binomial > 0
              ? unadjusted.variance() / (span * span * binomial)
              : (double) rows[arm] / (double) clusters[arm];
      double units = Vectors.sum(sizes);
      inflations[arm] =
          Inference.varianceRatio(adjusted.effects().get(arm - 1).variance(), unadjusted.variance())
              * Math.max(units / (units - 1), censored || layout.isUneven() ? designEffect : 1);
      inflations[arm] = inflations[arm] > 0 ? inflations[arm] : 1;
      df = layout.isClustered() ? Math.min(df, unadjusted.df()) : df;
    }
    return new EventRates(ratesOf(adjusted), sizes, inflations, events, span, df);
  }

  private double[] ratesOf(Differences found) {
    double[] rates = new double[found.effects().size() + 1];
    for (int arm = 0; arm < rates.length; arm++) {
      double mean = found.control() + (arm == 0 ? 0 : found.effects().get(arm - 1).value());
      rates[arm] = Math.max(0, Math.min(1, (mean - low) / span));
    }
    return rates;
  }
}
