package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What score tests need of a binary outcome in one group. Each array is by arm.
 *
 * @param rates adjusted, from 0 to 1
 * @param sizes the units of a simple trial whose rate would be as precise
 * @param inflations the variance of the arm's effect over its binomial variance; 0 for the control
 * @param events the rarer of the events and the non-events, among those units
 * @param span as in {@link ScoreInterval}, and {@code df} too
 */
@Internal
public record EventRates(
    double[] rates, double[] sizes, double[] inflations, double[] events, double span, double df) {
  /** With fewer events in an arm, its own variance is too poor a guide for a Wald interval. */
  public static final double FEW = 9.5;

  /** Null if every arm in the contrast has events enough. Its entries are arms. */
  @Nullable ScoreInterval of(Gradient contrast) {
    return Arrays.stream(contrast.entries()).anyMatch(arm -> events[arm] < FEW)
        ? scoring(contrast)
        : null;
  }

  ScoreInterval scoring(Gradient contrast) {
    int[] arms = contrast.entries();
    return new ScoreInterval(
        PlainArrays.pick(rates, arms),
        PlainArrays.pick(sizes, arms),
        contrast.slopes(),
        Arrays.stream(PlainArrays.pick(inflations, arms)).max().orElseThrow(),
        span,
        df);
  }

  public boolean hasFew() {
    return Arrays.stream(events).anyMatch(count -> count < FEW);
  }
}
