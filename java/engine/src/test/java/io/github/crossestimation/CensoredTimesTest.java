package io.github.crossestimation;

import static io.github.crossestimation.SmallTrials.PLAIN;
import static io.github.crossestimation.SmallTrials.effect;
import static io.github.crossestimation.SmallTrials.labels;
import static io.github.crossestimation.SmallTrials.limits;
import static io.github.crossestimation.SmallTrials.study;
import static io.github.crossestimation.SmallTrials.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

/** Curves in blocks, and hazard ratios of several arms. */
class CensoredTimesTest {
  private static final double[] TIMES =
      values(36, i -> 1 + (i * 7) % 11 + (i % 3 == 2 ? i % 5 : 0));
  private static final double[] EVENTS = values(36, i -> i % 4 == 1 ? 0 : 1);

  /** The values are from survival's coxph, its dfbeta residuals and survdiff, on each two arms. */
  @Test
  void everyPairOfArmsHasItsOwnCoxFitAndLogRankTest() {
    double[][] expected = {
      {-0.102327989436, 0.461440947908, -0.218566028639},
      {-0.546367837486, 0.456068336149, -1.098728865750},
      {-0.381215949244, 0.489388618091, -0.789952762786}
    };
    Study study = study(36, i -> i % 3).withOutcome(Outcome.hazardRatio("t", TIMES, EVENTS));
    List<EffectTable.Row> rows = PLAIN.analyse(study).compareArms().rows();
    for (int pair = 0; pair < expected.length; pair++) {
      Effect own = rows.get(pair).effect();
      double[] found = {
        Math.log(own.estimate()), own.standardError() / own.estimate(), own.statistic()
      };
      assertArrayEquals(expected[pair], found, 1e-8);
    }
  }

  @Test
  void amongMoreArmsEachPairIsAsItWouldBeAlone() {
    for (int arms : new int[] {4, 5, 6}) {
      Random random = new Random(arms);
      double[] times = values(12 * arms, i -> Math.pow(random.nextDouble(), 1 + i % arms));
      double[] events = values(times.length, i -> random.nextInt(5) > 0 ? 1 : 0);
      Study all = study(times.length, i -> i % arms);
      List<EffectTable.Row> rows =
          PLAIN
              .analyse(all.withOutcome(Outcome.hazardRatio("t", times, events)))
              .compareArms()
              .rows();
      int place = 0;
      for (int base = 0; base < arms; base++) {
        for (int arm = base + 1; arm < arms; arm++) {
          int[] pair = {base, arm};
          int[] own = labels(24, i -> i / 2 * arms + pair[i % 2]);
          Outcome outcome =
              Outcome.hazardRatio("t", PlainArrays.pick(times, own), PlainArrays.pick(events, own));
          Effect alone = effect(study(24, i -> i % 2).withOutcome(outcome));
          assertArrayEquals(limits(alone), limits(rows.get(place++).effect()), 1e-8);
        }
      }
    }
  }

  /** Heavy rows have most of the events, so the classical variance would be far too small. */
  @Test
  void theLogRankTestWithWeightsAgreesWithWaldsInALargeTrial() {
    Random random = new Random(1);
    double[] weights = values(20_000, i -> i % 10 < 2 ? 6 : 1);
    double[] times = values(20_000, i -> -Math.log(random.nextDouble()) * 10 / weights[i]);
    Outcome outcome =
        Outcome.hazardRatio(
            "t",
            values(20_000, i -> Math.min(1, times[i])),
            values(20_000, i -> times[i] < 1 ? 1 : 0));
    Effect found = effect(study(20_000, i -> i % 2).withWeights(weights).withOutcome(outcome));
    double wald = Math.log(found.estimate()) * found.estimate() / found.standardError();
    assertEquals(1, found.statistic() / wald, 0.02);
  }

  /** The error is that of survival's coxph with these blocks as strata and as clusters. */
  @Test
  void smallStrataVaryAsAWhole() {
    double[] times = values(36, i -> 1 + (i * 7) % 11 + (i % 2 == i / 6 % 2 ? 4 : 0));
    Outcome outcome =
        Outcome.stratifiedHazardRatio("t", times, values(36, i -> i % 5 == 1 ? 0 : 1));
    Effect found =
        effect(study(36, i -> i % 2).withBlocks(labels(36, i -> i / 6)).withOutcome(outcome));
    assertEquals(0.538960536889, found.standardError() / found.estimate(), 1e-8);
  }

  /** The value is from survival's survfit. */
  @Test
  void pairsKeepTheOrdinaryCurve() {
    Study pairs = study(36, i -> i % 2).withBlocks(labels(36, i -> i / 2));
    Effect found = effect(pairs.withOutcome(Outcome.survivalAt("t", TIMES, EVENTS, 7)));
    assertEquals(0.608144796380 - 0.388888888889, found.estimate(), 1e-10);
  }

  /**
   * A control of the first block is censored at 1. Its two fellows, and the three treated with a
   * weight of 5/7 each, are the others of a control that stays; so that gains 1 / (2 + 15/7). One
   * of them then has the event, beside three controls of the second block.
   */
  @Test
  void rowsGainWeightAsTheirOwnBlockIsCensored() {
    double[] times = {1, 2, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9};
    double[] events = values(12, i -> i == 1 ? 1 : 0);
    Study study = study(12, i -> i / 3 % 2).withBlocks(labels(12, i -> i / 6));
    double weight = 1 + 7.0 / 29;
    Effect found = effect(study.withOutcome(Outcome.survivalAt("t", times, events, 5)));
    assertEquals(weight / (2 * weight + 3), found.estimate(), 1e-12);
  }

  @Test
  void pairsWhoseCensoringGoesWithTheirRiskDrawAWarning() {
    for (double spread : new double[] {1, 8}) {
      Random random = new Random(1);
      double[] deaths = values(800, i -> -Math.log(random.nextDouble()) / (i % 4 < 2 ? 0.2 : 2));
      double[] exits =
          values(800, i -> -Math.log(random.nextDouble()) / (i % 4 < 2 ? 1 / spread : 1));
      Outcome outcome =
          Outcome.survivalAt(
              "t",
              values(800, i -> Math.min(deaths[i], exits[i])),
              values(800, i -> deaths[i] <= exits[i] ? 1 : 0),
              1);
      Study pairs = study(800, i -> i % 2).withBlocks(labels(800, i -> i / 2)).withOutcome(outcome);
      assertEquals(spread > 1, PLAIN.analyse(pairs).warnings().toString().contains("Censoring"));
    }
  }

  /** Treatment cuts a high hazard at the sites that lose most to follow-up, in one arm or both. */
  @Test
  void censoringThatDiffersBySiteLeavesNoBiasInSitesOfAnySize() {
    double[][] hazards = {{0.2, 0.2}, {2, 0.4}};
    DoubleUnaryOperator area = hazard -> -Math.expm1(-1.5 * hazard) / hazard;
    for (int[] sites : new int[][] {{8, 1}, {19, 1}, {20, 1}, {500, 0}}) {
      Random random = new Random(sites[0]);
      int[] blocks = labels(40_000, i -> i / (2 * sites[0]));
      double[] deaths =
          values(40_000, i -> -Math.log(random.nextDouble()) / hazards[blocks[i] % 2][i % 2]);
      IntToDoubleFunction rate = i -> blocks[i] % 2 == 1 && i % 2 <= sites[1] ? 0.9 : 0.1;
      double[] exits = values(40_000, i -> -Math.log(random.nextDouble()) / rate.applyAsDouble(i));
      Outcome outcome =
          Outcome.restrictedMean(
              "t",
              values(40_000, i -> Math.min(deaths[i], exits[i])),
              values(40_000, i -> deaths[i] <= exits[i] ? 1 : 0),
              1.5);
      Study study = study(40_000, i -> i % 2).withOutcome(outcome);
      double truth = (area.applyAsDouble(0.4) - area.applyAsDouble(2)) / 2;
      assertEquals(truth, effect(study.withBlocks(blocks)).estimate(), 0.015);
      assertTrue(Math.abs(effect(study).estimate() - truth) > 0.03);
    }
  }
}
