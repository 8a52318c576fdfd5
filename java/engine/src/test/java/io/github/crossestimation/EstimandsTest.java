package io.github.crossestimation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Bounds;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Hypothesis;
import io.github.crossestimation.infer.Multiplicity;
import io.github.crossestimation.infer.Scale;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.linalg.RadixSort;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The estimands other than a mean, on trials small enough to work by hand. */
class EstimandsTest {
  private static final CrossEstimation PLAIN =
      CrossEstimation.withDefaults().withLearner(Learner.none());
  private static final double NA = Double.NaN;
  private static final Study BARE =
      Study.of(Covariates.none(8), new int[] {0, 0, 0, 0, 1, 1, 1, 1});
  private static final double[] Y = {1, 2, 4, 6, 4, 5, 9, 10};

  private static Effect last(EffectTable table) {
    return table.rows().get(table.rows().size() - 1).effect();
  }

  private static Effect of(Outcome outcome) {
    return last(PLAIN.analyse(BARE.withOutcome(outcome)).effects());
  }

  @Test
  void ranksQuantilesAndIncidenceAreThoseWorkedByHand() {
    assertEquals((2.5 + 3 + 4 + 4) / 16, of(Outcome.winProbability("y", Y)).estimate(), 1e-12);
    assertEquals(5 - 2, of(Outcome.quantile("y", Y, 0.5)).estimate());
    // A control is censored at 1, and one of the three left then has the event. A treated row has
    // the other event at 4, which leaves the next one's share at a quarter.
    double[] cause = {0, 2, 1, 0, 1, 2, 0, 0};
    assertEquals(1 / 4.0 - 1 / 3.0, of(Outcome.incidenceAt("y", Y, cause, 5, 2)).estimate(), 1e-12);
  }

  /** The values are those of survival's coxph, and the errors are from its dfbeta residuals. */
  @Test
  void tiedEventsFollowEfronsRuleUnlessBreslowsIsAskedFor() {
    double[] times = {1, 1, 1, 2, 2, 3, 3, 3, 1, 2, 2, 3, 3, 3, 3, 4};
    double[] events = {1, 1, 0, 1, 1, 1, 1, 0, 1, 1, 0, 1, 1, 0, 0, 1};
    Study study = Study.of(Covariates.none(16), IntStream.range(0, 16).map(i -> i / 8).toArray());
    Study weighted =
        study.withWeights(IntStream.range(0, 16).mapToDouble(i -> 1 + i % 4).toArray());
    Outcome efron = Outcome.hazardRatio("t", times, events);
    List<Outcome> rules = List.of(efron, efron.withBreslowTies());
    double[][] expected = {
      {-0.822316199859, 0.646944023388, -0.891011881725},
      {-0.715615975448, 0.564271777461, -0.801173617833}
    };
    for (int rule = 0; rule < expected.length; rule++) {
      Effect plain = last(PLAIN.analyse(study.withOutcome(rules.get(rule))).effects());
      Effect byWeight = last(PLAIN.analyse(weighted.withOutcome(rules.get(rule))).effects());
      double[] found = {
        Math.log(plain.estimate()),
        plain.standardError() / plain.estimate(),
        Math.log(byWeight.estimate())
      };
      assertArrayEquals(expected[rule], found, 1e-8);
    }
    assertThrows(IllegalArgumentException.class, () -> Outcome.of("y", Y).withBreslowTies());
  }

  @Test
  void aHazardRatioSolvesItsScoreAndHasTheLogRankTest() {
    double[] times = {1, 1, 2, 2, 1, 2, 2, 2};
    double[] events = {1, 1, 0, 0, 1, 0, 0, 0};
    Effect effect = of(Outcome.hazardRatio("t", times, events).withBreslowTies());
    assertEquals(0.5, effect.estimate(), 1e-10);
    assertEquals((1 - 1.5) / Math.sqrt(3 * 0.25 * 5 / 7), effect.statistic(), 1e-12);
    Study blocked = BARE.withBlocks(new int[] {0, 1, 0, 1, 0, 1, 0, 1});
    Outcome stratified = Outcome.stratifiedHazardRatio("t", times, events);
    assertEquals(
        -0.5 / Math.sqrt(2 * 0.25 * 2 / 3 + 0.25),
        last(PLAIN.analyse(blocked.withOutcome(stratified)).effects()).statistic(),
        1e-12);
  }

  @Test
  void eachOutcomeHasItsScaleAndItsOwnMargin() {
    EffectTable table =
        PLAIN
            .analyse(
                BARE.withOutcome(Outcome.winProbability("win", Y)).withOutcome(Outcome.of("y", Y)))
            .effects();
    assertEquals(
        List.of(Scale.WIN_PROBABILITY, Scale.DIFFERENCE),
        List.of(table.scale("win"), table.scale("y")));
    assertEquals(0.5, table.scale("win").noEffect());
    assertThrows(IllegalArgumentException.class, () -> table.against(Hypothesis.greaterThan(1)));
    EffectTable tested = table.against("y", Hypothesis.greaterThan(1));
    assertEquals(table.rows().get(0), tested.rows().get(0));
    assertEquals((3.75 - 1) / Math.sqrt((14.75 + 26) / 12), last(tested).statistic(), 1e-12);
    assertEquals(Double.POSITIVE_INFINITY, last(tested).high());
    assertEquals(last(tested).low(), last(table.against("y", Hypothesis.between(1, 9))).low());
    assertTrue(
        assertThrows(IllegalArgumentException.class, () -> tested.adjusted(Multiplicity.MAX_T))
            .toString()
            .contains("different directions"));
  }

  @Test
  void boundsAndDropoutAreThoseWorkedByHand() {
    Study lost = BARE.withOutcome(Outcome.of("y", new double[] {1, 2, NA, 6, 4, 5, 9, 10}));
    Bounds.Row lee = PLAIN.attritionBounds(lost).rows().get(0);
    Bounds.Row manski = PLAIN.attritionBounds(lost, 0, 11).rows().get(0);
    assertArrayEquals(
        new double[] {6 - 3, 8 - 3, 7 - 5, 7 - 2.25},
        new double[] {lee.lower(), lee.upper(), manski.lower(), manski.upper()},
        1e-12);

    // The treated's second visit is twice their first, so the one who left is predicted exactly.
    Study visits =
        Study.of(Covariates.none(10), new int[] {0, 0, 0, 0, 0, 1, 1, 1, 1, 1})
            .withOutcome(Outcome.of("first", new double[] {1, 2, 3, 4, 5, 1, 2, 3, 4, 10}))
            .withOutcome(Outcome.of("second", new double[] {1, 3, 2, 5, 4, 2, 4, 6, 8, NA}))
            .withDropoutModelled();
    assertEquals(8 - 3, last(PLAIN.analyse(visits).effects()).estimate(), 1e-10);
  }

  @Test
  void theRadixSortIsAStableSortOfAnyNumbers() {
    Random random = new Random(1);
    double[] values = new double[5000];
    double[] odd = {0, -0.0, NA, Double.MIN_VALUE, -1e300, 1e9 + 1e-6, 1e9, -1e9 - 1e-6, -1e9};
    Arrays.setAll(
        values, k -> k % 3 == 0 ? odd[random.nextInt(odd.length)] : random.nextGaussian());
    int[] expected =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> values[k] + 0.0))
            .mapToInt(Integer::intValue)
            .toArray();
    assertArrayEquals(expected, RadixSort.order(values));
  }
}
