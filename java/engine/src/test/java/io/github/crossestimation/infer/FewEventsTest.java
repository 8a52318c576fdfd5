package io.github.crossestimation.infer;

import static java.lang.Double.NaN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.scores.Gradient;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The intervals of results that version 2.2.0 saved, against Pearson's statistic written plainly.
 */
class FewEventsTest {
  private static final double[] RATES = {0.05, 0.2, 0.5};
  private static final Wald UNUSED = new Wald(NaN, NaN, NaN);

  private static FewEvents saved(double span, double... events) {
    return FewEvents.of(
        RATES, new double[] {40, 30, 60}, new double[] {1, 1.25, 2}, events, span, 17);
  }

  /** Pearson's statistic at the likeliest two rates that have a given difference. */
  private static double pearson(double[] rates, double[] sizes, double difference) {
    DoubleBinaryOperator score = (k, p) -> sizes[(int) k] * (rates[(int) k] - p) / (p * (1 - p));
    double p =
        new BrentSolver(1e-14)
            .solve(
                200,
                at -> score.applyAsDouble(0, at) + score.applyAsDouble(1, at + difference),
                Math.max(0, -difference) + 1e-9,
                Math.min(1, 1 - difference) - 1e-9);
    return score.applyAsDouble(0, p) * (rates[0] - p)
        + score.applyAsDouble(1, p + difference) * (rates[1] - p - difference);
  }

  @ParameterizedTest
  @CsvSource({"1, 0, 32, 24, 1", "2, 0, 20, 30, 3", "2, 1, 15, 30, 1"})
  void twoArmsHaveTheScoreIntervalOfTheirSizesOverTheLargerInflation(
      int arm, int base, double ofBase, double ofArm, double span) {
    Pivot pivot =
        Objects.requireNonNull(saved(span, 2, 6, 30).of(Gradient.ofDifference(arm, base), UNUSED));
    double[] rates = {RATES[base], RATES[arm]};
    double[] sizes = {ofBase, ofArm};
    assertEquals(Math.sqrt(pearson(rates, sizes, 0)), pivot.statistic(0), 1e-8);
    assertEquals(-Math.sqrt(pearson(rates, sizes, 0.6)), pivot.statistic(0.6 * span), 1e-8);
    for (int side : new int[] {-1, 1}) {
      double limit = pivot.limit(side, 2) / span;
      assertEquals(4, pearson(rates, sizes, limit), 1e-8);
      assertEquals(side, Math.signum(limit - rates[1] + rates[0]));
    }
    assertEquals(17, pivot.df());
    assertEquals("score", pivot.method());
  }

  @Test
  void armsWithTenEventsEachKeepWaldsInterval() {
    assertFalse(saved(1, 10, 9.5, 30).wantsScoreTest());
    assertNull(saved(1, 10, 9.5, 30).of(Gradient.ofDifference(1, 0), UNUSED));
    FewEvents oneShort = saved(1, 10, 9, 30);
    assertTrue(oneShort.wantsScoreTest());
    assertNotNull(oneShort.of(Gradient.ofDifference(1, 0), UNUSED));
    assertNull(oneShort.of(Gradient.ofDifference(2, 0), UNUSED));
  }

  /** The control takes the largest inflation, so the sizes are 20, 24 and 30, with 20.8 events. */
  @Test
  void theTestOfAllArmsIsPearsonsOnTheEffectiveSizes() {
    EventRates rates = saved(1, 2, 6, 30).eventRates();
    RateContrasts both =
        Objects.requireNonNull(
            RateContrasts.of(group -> rates, 3, List.of(Gradient.of(0), Gradient.of(1))));
    double p = 20.8 / 74;
    double squares =
        20 * Math.pow(0.05 - p, 2) + 24 * Math.pow(0.2 - p, 2) + 30 * Math.pow(0.5 - p, 2);
    assertEquals(squares / (p * (1 - p)), JointScoreTest.chiSquared(both, new double[2][2]), 1e-9);
    assertEquals(17, both.df());
  }
}
