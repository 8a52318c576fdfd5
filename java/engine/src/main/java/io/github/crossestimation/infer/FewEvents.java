package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The intervals of a result that version 2.2.0 saved: the score interval where an arm had few
 * events, and otherwise Wald's. Each array is by arm.
 *
 * @param eventRates the rates for joint tests
 * @param inflations the variance of the arm's effect over its binomial variance
 * @param events the rarer of the events and the non-events
 */
@Internal
public record FewEvents(EventRates eventRates, double[] sizes, double[] inflations, double[] events)
    implements Pivots {
  private static final double FEW = 9.5;

  public static FewEvents of(
      double[] rates,
      double[] sizes,
      double[] inflations,
      double[] events,
      double span,
      double df) {
    double most = Arrays.stream(inflations).max().orElseThrow();
    double[] own = new double[sizes.length];
    Arrays.setAll(own, arm -> sizes[arm] / (arm == 0 ? most : inflations[arm]));
    double[] controls = PlainArrays.filled(own.length, rates[0]);
    // The sizes already allow for the design, so there are no divisors.
    double[] none = PlainArrays.filled(own.length, Double.NaN);
    EventRates joint =
        new EventRates(rates, controls, own, none, Contrast.DIFFERENCE, span, df, false);
    return new FewEvents(joint, sizes, inflations, events);
  }

  @Override
  public boolean wantsScoreTest() {
    return Arrays.stream(events).anyMatch(count -> count < FEW);
  }

  @Override
  public @Nullable Pivot of(Gradient contrast, Wald wald) {
    int[] arms = contrast.entries();
    double inflation = Arrays.stream(PlainArrays.pick(inflations, arms)).max().orElseThrow();
    double[] own = Arrays.stream(arms).mapToDouble(arm -> sizes[arm] / inflation).toArray();
    double[][] weights = {contrast.slopes()};
    RateContrasts asked =
        new RateContrasts(
            PlainArrays.pick(eventRates.rates(), arms),
            own,
            own,
            weights,
            eventRates,
            eventRates.df());
    return Arrays.stream(arms).anyMatch(arm -> events[arm] < FEW)
        ? new ScoreInterval(asked, own, 0)
        : null;
  }
}
