package io.github.crossestimation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Family;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.JointTest;
import io.github.crossestimation.infer.Multiplicity;
import io.github.crossestimation.infer.RandomizationResult;
import io.github.crossestimation.learn.Learner;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class StudyTest {
  private static final CrossEstimation PLAIN =
      CrossEstimation.withDefaults().withLearner(Learner.none());
  private static final int[] ARM = {0, 0, 0, 0, 1, 1, 1, 1};
  private static final double[] Y = {1, 2, 3, 6, 4, 5, 9, 10};
  private static final Study BARE = Study.of(Covariates.none(8), ARM);
  private static final Study STUDY = BARE.withOutcome(Outcome.of("y", Y));

  private static Effect first(Study study) {
    return PLAIN.analyse(study).effects().rows().get(0).effect();
  }

  @Test
  void weightsRatiosAndCompliersAreThoseWorkedByHand() {
    assertEquals(
        32 / 5.0 - 18 / 5.0,
        first(STUDY.withWeights(new double[] {1, 1, 1, 2, 2, 1, 1, 1})).estimate(),
        1e-12);
    double[] sessions = {1, 1, 2, 2, 1, 1, 2, 3};
    Effect ratio = first(BARE.withOutcome(Outcome.ratio("r", Y, sessions)));
    assertEquals(28 / 7.0 - 12 / 6.0, ratio.estimate(), 1e-12);
    // The residuals are -1, 0, -1, 2 and 0, 1, 1, -2.
    assertEquals(
        Math.sqrt(6 / 12.0 / (1.5 * 1.5) + 6 / 12.0 / (1.75 * 1.75)), ratio.standardError(), 1e-12);
    Findings compliers = PLAIN.analyse(STUDY.withTakeUp(new double[] {0, 0, 0, 0, 0, 1, 1, 0}));
    assertEquals(4 / 0.5, compliers.effects().rows().get(0).effect().estimate(), 1e-12);
    assertEquals(
        3, Objects.requireNonNull(compliers.results().get(0).firstStage()).strength(), 1e-12);
    assertEquals(Double.POSITIVE_INFINITY, compliers.effects().rows().get(0).effect().high());
  }

  @Test
  void aFactorialGivesAveragedEffectsAndTheirInteraction() {
    Study study =
        Study.factorial(
                Covariates.none(8),
                List.of(Factor.of("a", ARM), Factor.of("b", new int[] {0, 0, 1, 1, 0, 0, 1, 1})))
            .withOutcome(Outcome.of("y", Y));
    Findings findings = PLAIN.analyse(study);
    List<Effect> effects = findings.effects().rows().stream().map(EffectTable.Row::effect).toList();
    assertEquals(List.of("a1", "b1", "a1:b1"), effects.stream().map(Effect::arm).toList());
    assertArrayEquals(
        new double[] {4, 4, 2}, effects.stream().mapToDouble(Effect::estimate).toArray(), 1e-12);
    assertEquals(
        List.of("", "a", "b", "a:b"), findings.tests().stream().map(JointTest::term).toList());
    assertEquals(6, findings.compareArms().rows().size());
    assertEquals(
        effects.get(2).standardError(),
        findings
            .compareArms(Map.of("mine", new double[] {1, -1, -1, 1}))
            .rows()
            .get(0)
            .effect()
            .standardError(),
        1e-12);
  }

  @Test
  void anOutcomeHasItsOwnResultOnAnyNumberOfThreadsAndInAnyCompany() {
    Random random = new Random(3);
    double[] x = random.doubles(150).toArray();
    int[] arm = random.ints(150, 0, 2).toArray();
    double[] y = Arrays.stream(x).map(value -> 3 * value + random.nextGaussian()).toArray();
    double[] holed =
        Arrays.stream(y)
            .map(value -> random.nextInt(5) == 0 ? Double.NaN : value * value)
            .toArray();
    Covariates covariates = Covariates.none(150).withNumbers("x", x);
    Study all =
        Study.of(covariates, arm)
            .withOutcome(Outcome.of("holed", holed))
            .withOutcome(Outcome.of("noise", random.doubles(150).toArray()))
            .withOutcome(Outcome.of("y", y))
            .withSubgroups(Factor.of("g", random.ints(150, 0, 2).toArray()));
    EffectTable table = CrossEstimation.withDefaults().withThreads(3).analyse(all).effects();
    Effect alone =
        CrossEstimation.withDefaults()
            .withThreads(1)
            .estimate(Experiment.of(covariates, y, arm))
            .effect();
    assertEquals(
        List.of("y", "overall"),
        List.of(table.rows().get(6).outcome(), table.rows().get(6).subgroup()));
    assertEquals(alone.low(), table.rows().get(6).effect().low(), 1e-10);
    assertEquals(
        table.covariance(),
        CrossEstimation.withDefaults().withThreads(1).analyse(all).effects().covariance());
  }

  @Test
  void maxTIsSidaksRuleForIndependentTestsAndNoneForEqualOnes() {
    EffectTable twins = PLAIN.analyse(STUDY.withOutcome(Outcome.of("twin", Y))).effects();
    assertEquals(
        twins.rows().get(0).effect().pValue(),
        twins.adjusted(Multiplicity.MAX_T).get(0).effect().pValue(),
        1e-9);
    assertEquals(
        2 * twins.rows().get(0).effect().pValue(),
        twins.adjusted(Multiplicity.HOLM).get(0).effect().pValue(),
        1e-12);
    double[][] identity = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    Family apart =
        new Family(Multiplicity.MAX_T, new double[] {0.2, 1e-6, 0.02}, identity, new boolean[3], 2);
    assertEquals(1 - Math.pow(0.8, 3), apart.adjusted()[0], 2e-3);
    assertEquals(3e-6, apart.adjusted()[1], 1e-9);
    assertEquals(Math.cbrt(0.95), apart.levelOfEach(0.95), 3e-5);
  }

  @Test
  void censoredTimesFollowTheCurveWorkedByHand() {
    // The control's curve is 1, 3/4 from time 1, and 3/8 from time 3; the other's is 3/4 from 4.
    double[] events = {1, 0, 1, 0, 1, 0, 1, 0};
    assertEquals(
        3 / 4.0 - 3 / 8.0,
        first(BARE.withOutcome(Outcome.survivalAt("s", Y, events, 5))).estimate(),
        1e-12);
    assertEquals(
        4.75 - 3.25,
        first(BARE.withOutcome(Outcome.restrictedMean("m", Y, events, 5))).estimate(),
        1e-12);
  }

  @Test
  void theMostExtremeOfSeventyAssignmentsHasItsExactPValue() {
    RandomizationResult result =
        RandomizationTest.withDefaults()
            .test(BARE.withOutcome(Outcome.of("y", new double[] {1, 2, 3, 4, 6, 7, 8, 9})));
    assertEquals(70, result.assignments());
    assertEquals(2 / 70.0, result.tests().get(0).pValue(), 1e-15);
  }

  @Test
  void armSizesAreCheckedAgainstThePlan() {
    assertFalse(TrialCheck.withDefaults().check(STUDY).anyFlagged());
    assertTrue(
        TrialCheck.withDefaults().withShares(new double[] {99, 1}).check(STUDY).anyFlagged());
  }

  @Test
  void badInputIsRefusedByName() {
    Map<String, Executable> cases =
        Map.of(
            "negative in row 2", () -> STUDY.withWeights(new double[] {1, -1, 1, 1, 1, 1, 1, 1}),
            "is given twice", () -> STUDY.withOutcome(Outcome.of("y", Y)),
            "number of outcomes", () -> PLAIN.analyse(BARE),
            "no take-up", () -> PLAIN.analyse(STUDY.withTakeUp(new double[8])),
            "empty cell",
                () ->
                    Study.factorial(
                        Covariates.none(8), List.of(Factor.of("a", ARM), Factor.of("b", ARM))),
            "add to 0", () -> PLAIN.analyse(STUDY).compareArms(Map.of("sum", new double[] {1, 1})));
    cases.forEach(
        (words, call) ->
            assertTrue(
                assertThrows(IllegalArgumentException.class, call).toString().contains(words),
                words));
  }
}
