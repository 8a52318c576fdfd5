package io.github.crossestimation.exact;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.github.crossestimation.Expected;
import io.github.crossestimation.RandomizationTest;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.RandomizationResult;
import io.github.crossestimation.learn.FixedCoefficients;
import io.github.crossestimation.learn.Learner;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Randomization tests of twelve rows. In checks.R, t.test and estimatr see every assignment. */
class RandomizationTestTest {
  private static final Expected EXPECTED = Expected.from("checks");
  private static final RandomizationTest TEST =
      RandomizationTest.withDefaults().withLearner(Learner.none()).withThreads(1);
  private static final int[] TREATED = {1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 1, 0};

  private static double[] first(String column) {
    return Arrays.copyOf(StoredTrial.of("three arms").column(column), 12);
  }

  private static Outcome shifted(double effect, int[] arm) {
    double[] y = first("y");
    return Outcome.of(
        "y", IntStream.range(0, 12).mapToDouble(row -> y[row] + effect * arm[row]).toArray());
  }

  private static Study study(int... arm) {
    return Study.of(Covariates.none(12).withNumbers("x1", first("x1")), arm);
  }

  private static void checkOne(String name, RandomizationResult result) {
    RandomizationResult.Test found = result.tests().get(0);
    EXPECTED.check(name, found.estimate(), found.statistic(), found.pValue());
  }

  private static void checkFamily(String name, RandomizationResult result) {
    EXPECTED.check(
        name,
        result.tests().stream()
            .flatMapToDouble(
                own ->
                    DoubleStream.of(
                        own.estimate(), own.statistic(), own.pValue(), own.adjustedPValue())));
  }

  @Test
  void itIsThePermutationTestOfWelchsTWithStepDownMaxima() {
    Study study =
        Study.of(Covariates.none(12), TREATED)
            .withOutcome(shifted(1.5, TREATED))
            .withOutcome(Outcome.of("x1", first("x1")))
            .withOutcome(Outcome.of("x4", first("x4")));
    RandomizationResult result = TEST.test(study);
    checkFamily("enumerated", result);
    assertEquals(List.of(792, true), List.of(result.assignments(), result.enumerated()));
  }

  @Test
  void aLearnersResidualsStandInForTheOutcome() {
    checkOne(
        "residuals",
        TEST.withLearner(FixedCoefficients.of(Map.of("x1", 1.0)))
            .test(study(TREATED).withOutcome(shifted(0, TREATED))));
  }

  @Test
  void otherKindsOfOutcomeAreTestedThroughTheirPooledInfluence() {
    checkOne(
        "ratio metric",
        TEST.test(
            study(TREATED).withOutcome(Outcome.ratio("r", first("orders"), first("sessions")))));
    checkOne(
        "ranks", TEST.test(study(TREATED).withOutcome(Outcome.winProbability("y", first("y")))));
    checkOne(
        "log-rank scores",
        TEST.test(
            study(TREATED).withOutcome(Outcome.hazardRatio("t", first("time"), first("event")))));
  }

  @Test
  void theArmsAreReRandomizedAsTheDesignDid() {
    Outcome y = Outcome.of("y", first("y"));
    checkOne(
        "pairs",
        TEST.test(
            study(0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1)
                .withBlocks(new int[] {0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5})
                .withOutcome(y)));
    checkOne(
        "blocks",
        TEST.test(
            study(1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 0)
                .withBlocks(new int[] {0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1})
                .withOutcome(y)));
    checkOne(
        "clusters",
        TEST.test(
            study(1, 1, 0, 1, 1, 1, 0, 0, 0, 1, 0, 0)
                .withClusters(new int[] {1, 1, 2, 3, 3, 3, 4, 5, 5, 6, 7, 7})
                .withOutcome(y)));
  }

  @Test
  void eachArmMeetsTheControlAloneWithHolmsCorrection() {
    int[] arm = IntStream.range(0, 12).map(row -> row % 3).toArray();
    checkFamily("three arms", TEST.test(study(arm).withOutcome(shifted(2, arm))));
  }

  /** The tolerance is three standard errors of a share of 500 draws. */
  @Test
  void randomDrawsApproachTheEnumerationAndCountTheObservedAssignment() {
    RandomizationResult result =
        TEST.withDraws(499)
            .withSeed(3)
            .test(study(TREATED).withOutcome(Outcome.winProbability("y", first("y"))));
    double exact = EXPECTED.values("ranks")[2];
    assertEquals(exact, result.tests().get(0).pValue(), 3 * Math.sqrt(exact * (1 - exact) / 500));
    assertFalse(result.enumerated());
    StoredTrial large = StoredTrial.of("simple");
    assertEquals(
        0.01,
        TEST.withDraws(99)
            .test(large.study().withOutcome(large.mean("by_site")))
            .tests()
            .get(0)
            .pValue(),
        1e-15);
  }
}
