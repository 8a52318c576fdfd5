package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Keys;
import io.github.crossestimation.scores.Layout;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An outcome whose mean is a proportion, between two values.
 *
 * @param censored whether it is a Kaplan-Meier estimate, which varies more than a binomial one
 */
@Internal
public record Proportion(double low, double span, boolean censored) {
  /** A rate this near 0 or 1 is that but for rounding. */
  private static final double ROUNDING = 1e-11;

  /**
   * The proportion of an outcome with two values. One that is always 0 or always 1 is taken to be
   * such.
   */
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

  /** Whether its contrast is one of rates. A ratio of means from 1 to 2 is not. */
  public boolean takes(Contrast contrast) {
    return contrast == Contrast.DIFFERENCE
        || (contrast == Contrast.ODDS_RATIO ? isShare() : low == 0);
  }

  /** Whether adjustment has taken a mean beyond the two values. */
  public boolean excludes(double mean) {
    return Math.abs((mean - low) / span - 0.5) > 0.5 + ROUNDING;
  }

  /** Whether any arm has a rate whose link is finite, or two arms have different ones. */
  public boolean defines(JointMeans means, Contrast contrast) {
    double[] links =
        IntStream.range(0, means.keys().arms())
            .mapToDouble(arm -> contrast.link(rate(means, means.keys().entry(0, arm))))
            .toArray();
    return Arrays.stream(links).anyMatch(link -> !Double.isNaN(link - links[0]));
  }

  /** An arm against the control. A ratio is infinite or 0 where one of them has no events. */
  public Linearized effect(JointMeans means, int arm, Contrast contrast) {
    Gradient pair = means.againstControl(0, arm);
    double value = 0;
    double[] slopes = new double[2];
    for (int k = 0; k < slopes.length; k++) {
      double rate = rate(means, pair.entries()[k]);
      double link = contrast.link(rate);
      value += pair.slopes()[k] * link;
      slopes[k] = Double.isFinite(link) ? pair.slopes()[k] * contrast.linkSlope(rate) / span : 0;
    }
    return new Linearized(value, new Gradient(pair.entries(), slopes));
  }

  /** {@code rows} and {@code clusters} are counts by arm; without clusters they are equal. */
  public EventRates rates(
      JointMeans adjusted,
      JointMeans plain,
      Layout layout,
      Contrast contrast,
      long[] rows,
      long[] clusters) {
    Keys keys = adjusted.keys();
    double[] sizes = Arrays.stream(layout.workingVariances()).map(share -> 1 / share).toArray();
    double[] divisors = Arrays.stream(sizes).map(size -> Math.max(size - 1, size / 2)).toArray();
    double found = 0;
    double binomial = 0;
    double df = adjusted.dfOfSlopes();
    for (int arm = 1; arm < sizes.length; arm++) {
      Gradient pair = plain.againstControl(0, arm);
      Inference own =
          DeltaMethod.infer(plain, "", Scale.DIFFERENCE, Linearized.difference(plain, 0, arm));
      found += own.variance() / (span * span);
      for (int entry : pair.entries()) {
        double rate = rate(plain, entry);
        binomial += rate * (1 - rate) / divisors[plain.keys().key(entry).arm()];
      }
      df = layout.isUneven() ? Math.min(df, own.df()) : df;
    }
    // With no events to tell, a cluster's rows are taken to share their fate.
    double designEffect =
        binomial > 0
            ? found / binomial
            : (double) Arrays.stream(rows).sum() / (double) Arrays.stream(clusters).sum();
    boolean binomialRows = !censored && !layout.isUneven();
    double kept = binomialRows ? 1 : 1 / Math.max(1, designEffect);
    Vectors.scale(sizes, kept * (1 - 1 / Vectors.sum(sizes)));
    Vectors.scale(divisors, kept);
    return new EventRates(
        IntStream.range(0, sizes.length)
            .mapToDouble(a -> rate(adjusted, keys.entry(0, a)))
            .toArray(),
        IntStream.range(0, sizes.length)
            .mapToDouble(arm -> rate(adjusted, keys.controlFor(0, arm)))
            .toArray(),
        sizes,
        divisors,
        contrast,
        contrast == Contrast.DIFFERENCE ? span : 1,
        df,
        binomialRows && layout.isMatched());
  }

  private double rate(JointMeans means, int entry) {
    double rate = (means.mean(entry) - low) / span;
    return rate < ROUNDING ? 0 : rate > 1 - ROUNDING ? 1 : rate;
  }
}
