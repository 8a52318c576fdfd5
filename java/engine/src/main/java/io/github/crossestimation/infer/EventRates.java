package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What score tests need of a binary outcome in one group. Each array is by arm.
 *
 * @param rates adjusted, from 0 to 1
 * @param controls the control's rate over the same blocks as the arm's
 * @param sizes the independent units whose binomial variance a test takes
 * @param divisors what the binomial variance is divided by to match the design's own estimate,
 *     which is one less than the units; NaN if the sizes need no matching
 * @param span the outcome's larger value less its smaller
 * @param df infinite, unless clusters, weights or fitted slopes leave the variance poorly known
 * @param paired whether each block has one row of each arm
 */
@Internal
public record EventRates(
    double[] rates,
    double[] controls,
    double[] sizes,
    double[] divisors,
    Contrast contrast,
    double span,
    double df,
    boolean paired)
    implements Pivots {
  @Override
  public @Nullable Pivot of(Gradient contrast, Wald wald) {
    RateContrasts asked = ofRates(contrast);
    return asked == null ? null : asked.pivot(wald.error() * wald.error());
  }

  @Override
  public @Nullable Wald direct(Gradient contrast, Wald throughControl) {
    RateContrasts asked = Double.isNaN(throughControl.value()) ? ofRates(contrast) : null;
    return asked == null ? null : asked.direct(throughControl);
  }

  @Override
  public EventRates eventRates() {
    return this;
  }

  /** A copy in which one arm's mean, and then the control's beside it, have moved so far. */
  EventRates moved(int arm, double[] moves) {
    double[][] both = {rates.clone(), controls.clone()};
    for (int side = 0; side < 2; side++) {
      both[side][arm] = Math.max(0, Math.min(1, both[side][arm] + moves[side] / span));
    }
    return new EventRates(both[0], both[1], sizes, divisors, contrast, span, df, paired);
  }

  private @Nullable RateContrasts ofRates(Gradient contrast) {
    Gradient row = new Comparison("", "", contrast).ofEffects(0);
    return RateContrasts.of(unused -> this, rates.length, List.of(row));
  }
}
