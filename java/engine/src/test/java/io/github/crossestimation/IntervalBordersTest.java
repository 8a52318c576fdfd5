package io.github.crossestimation;

import static io.github.crossestimation.SmallTrials.PLAIN;
import static io.github.crossestimation.SmallTrials.Z;
import static io.github.crossestimation.SmallTrials.effect;
import static io.github.crossestimation.SmallTrials.labels;
import static io.github.crossestimation.SmallTrials.limits;
import static io.github.crossestimation.SmallTrials.study;
import static io.github.crossestimation.SmallTrials.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.Interval;
import io.github.crossestimation.learn.LeastSquares;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Intervals where the data are nearly degenerate, or where rows are left out. */
class IntervalBordersTest {
  private static double lowestWin(int inversions) {
    double[] y = values(60, i -> i == 30 ? 29.5 - inversions : i);
    return effect(study(60, i -> i / 30).withOutcome(Outcome.winProbability("y", y))).low();
  }

  @Test
  void noOverlapRulesOutAsMuchAsAnyDataCan() {
    assertEquals(30 / (30 + Z * Z), lowestWin(0), 1e-9);
    for (int inversions = 1; inversions <= 30; inversions++) {
      assertTrue(lowestWin(inversions) <= lowestWin(inversions - 1) + 1e-9);
    }
  }

  @Test
  void armsThatAreTiedThroughoutHaveNoTest() {
    Outcome outcome = Outcome.winProbability("y", values(27, i -> i == 2 ? 1 : 0));
    Study triples = study(27, i -> i % 3).withBlocks(labels(27, i -> i / 3)).withOutcome(outcome);
    Effect tied = PLAIN.analyse(triples).effects().rows().get(0).effect();
    assertEquals(List.of(0.0, Double.NaN), List.of(tied.standardError(), tied.pValue()));
  }

  /**
   * Of 300 rows each, 140 controls and 160 treated are 0, and the rest 10. Each share is 1.15
   * standard errors from a half, so both medians may be wrong at once.
   */
  @Test
  void twoMediansThatAreEachACloseCallMayBothBeOff() {
    double[] y = values(600, i -> i % 300 < (i < 300 ? 140 : 160) ? 0 : 10 + i * 1e-6);
    Effect found = effect(study(600, i -> i / 300).withOutcome(Outcome.quantile("y", y, 0.5)));
    assertEquals(-10, found.estimate(), 1e-3);
    assertEquals(10, found.high(), 1e-3);
  }

  @Test
  void pairsThatAreLeftOutAddNoDegreesOfFreedom() {
    Random random = new Random(1);
    int[] clusters =
        IntStream.range(0, 120)
            .filter(unit -> unit < 24 || unit % 4 == 0 || unit % 4 == 3)
            .flatMap(unit -> IntStream.range(0, 1 + random.nextInt(5)).map(i -> unit))
            .toArray();
    double[] y = values(clusters.length, i -> random.nextGaussian());
    IntFunction<Effect> ofFirst =
        rows ->
            effect(
                study(rows, i -> clusters[i] % 2)
                    .withBlocks(labels(rows, i -> clusters[i] / 2))
                    .withClusters(Arrays.copyOf(clusters, rows))
                    .withOutcome(Outcome.of("y", Arrays.copyOf(y, rows))));
    Effect whole = ofFirst.apply((int) Arrays.stream(clusters).filter(unit -> unit < 24).count());
    assertArrayEquals(limits(whole), limits(ofFirst.apply(clusters.length)), 1e-10);
  }

  @Test
  void aSiteThatLostAnArmsOutcomesIsStillModelled() {
    Random random = new Random(1);
    double[] x = values(63, i -> random.nextGaussian());
    double[] y = values(63, i -> i == 61 ? Double.NaN : x[i] + i % 3 + random.nextGaussian() / 10);
    Study study =
        Study.of(Covariates.ofColumns(new double[][] {x}), labels(63, i -> i % 3))
            .withBlocks(labels(63, i -> i / 30))
            .withMissingModelled();
    CrossEstimation modelled = PLAIN.withLearner(LeastSquares.separate());
    assertEquals(2, effect(modelled, study.withOutcome(Outcome.of("y", y))).estimate(), 0.1);
    assertEquals(
        2, effect(modelled, study.withOutcome(Outcome.quantile("y", y, 0.5))).estimate(), 0.7);
  }

  /** The treated are lost where the sites do well, and the controls where they do badly. */
  @Test
  void smallBlocksStandForTheirOwnMissingOutcomes() {
    Random random = new Random(1);
    double[] level = values(8000, i -> i / 10 % 2 - 0.5);
    double[] x = values(8000, i -> random.nextGaussian());
    double[] y =
        values(
            8000,
            i ->
                random.nextDouble() < 0.25 + 0.2 * level[i] * (2 * (i % 2) - 1)
                    ? Double.NaN
                    : x[i] + 2 * level[i] + random.nextGaussian() / 2);
    Study study =
        Study.of(Covariates.ofColumns(new double[][] {x}), labels(8000, i -> i % 2))
            .withBlocks(labels(8000, i -> i / 10));
    double[] first = values(8000, i -> random.nextGaussian());
    Study modelled = study.withOutcome(Outcome.of("y", y)).withMissingModelled();
    Study visits =
        study
            .withOutcome(Outcome.of("first", first))
            .withOutcome(Outcome.of("y", y))
            .withDropoutModelled();
    for (Study own : List.of(modelled, visits)) {
      assertEquals(0, effect(PLAIN.withLearner(LeastSquares.separate()), own).estimate(), 0.04);
    }
  }

  @Test
  void aSmallBlockThatHoldsNearlyHalfTheRowsLeavesFewDegreesOfFreedom() {
    Random random = new Random(1);
    IntToDoubleFunction df =
        rows ->
            effect(
                    study(rows, i -> i < 26 ? i % 2 : 0)
                        .withBlocks(labels(rows, i -> Math.min(12, i / 2)))
                        .withOutcome(Outcome.of("y", values(rows, i -> random.nextGaussian()))))
                .degreesOfFreedom();
    assertEquals(12, df.applyAsDouble(27));
    assertEquals(2, df.applyAsDouble(47), 0.2);
    assertEquals(2, df.applyAsDouble(49), 0.2);
  }

  @Test
  void aStrongFirstStageGetsFiellersIntervalToo() {
    Random random = new Random(1);
    double[] took = values(2000, i -> i % 2 == 1 && i % 10 != 1 ? 1 : 0);
    double[] y = values(2000, i -> took[i] + random.nextGaussian());
    Study study = study(2000, i -> i % 2);
    Study compliers = study.withOutcome(Outcome.of("y", y)).withTakeUp(took);
    double low = effect(compliers).low();
    Outcome rest = Outcome.of("y", values(2000, i -> y[i] - low * took[i]));
    assertEquals(0.05, effect(study.withOutcome(rest)).pValue(), 1e-5);
    Outcome constant = Outcome.of("y", new double[2000]);
    assertEquals(
        Double.POSITIVE_INFINITY, effect(study.withOutcome(constant).withTakeUp(took)).high());
    Effect wald = effect(PLAIN.withInterval(Interval.WALD), compliers);
    assertEquals(wald.estimate(), (wald.low() + wald.high()) / 2, 1e-12);
  }
}
