package io.github.crossestimation.infer;

import static io.github.crossestimation.Expected.figures;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static io.github.crossestimation.StoredTrial.WALD;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.TrialAggregates;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.data.TrialMoments;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Score tests of a binary outcome. In rates.R, the likeliest rates come from searches and glm. */
class RatesTest {
  /** The engine keeps a rate 1e-8 below 1, and the oracle's searches end near there too. */
  private static final Expected EXPECTED = Expected.from("rates").within(1e-7);

  private static final StoredTrial SIMPLE = StoredTrial.of("simple");

  static List<String> designs() {
    return EXPECTED.designs("difference");
  }

  private static void check(String topic, Contrast contrast, String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.checkDesign(topic, trial, PLAIN.withContrast(contrast), trial.mean("bought"));
  }

  private static double[] figuresOf(JointTest test) {
    return new double[] {
      test.statistic(), test.numeratorFreedom(), test.denominatorFreedom(), test.pValue()
    };
  }

  @ParameterizedTest
  @MethodSource("designs")
  void aDifferenceHasMiettinenAndNurminensIntervalOrInPairsTangos(String design) {
    check("difference", Contrast.DIFFERENCE, design);
  }

  @ParameterizedTest
  @MethodSource("designs")
  void aRatioHasTheScoreInterval(String design) {
    check("ratio", Contrast.RATIO, design);
  }

  @ParameterizedTest
  @MethodSource("designs")
  void anOddsRatioHasTheScoreInterval(String design) {
    check("odds", Contrast.ODDS_RATIO, design);
  }

  @Test
  void waldsIntervalIsWelchs() {
    Findings found = WALD.analyse(SIMPLE.study().withOutcome(SIMPLE.mean("bought")));
    EXPECTED.check("by Wald", found);
    EXPECTED.check("events", found.events(0).stream().mapToDouble(Long::doubleValue));
    assertEquals("wald", found.effects().method(0));
  }

  @Test
  void aRareEventHasTheScoreIntervalAndAMarginItsTest() {
    EXPECTED.check("rare", PLAIN.analyse(SIMPLE.study().withOutcome(SIMPLE.mean("rare"))));
    EffectTable table = PLAIN.analyse(SIMPLE.study().withOutcome(SIMPLE.mean("bought"))).effects();
    Effect found = table.against(Hypothesis.greaterThan(-0.05)).rows().get(0).effect();
    EXPECTED.check("margin", found.statistic(), found.pValue());
    assertEquals("score", table.method(0));
  }

  @Test
  void anyTwoValuesAreARateOnTheirOwnScale() {
    double[] values =
        Arrays.stream(SIMPLE.column("bought")).map(bought -> 2 + 3 * bought).toArray();
    Study study = SIMPLE.study().withOutcome(Outcome.of("y", values));
    double[] rate = EXPECTED.values("difference/simple");
    assertArrayEquals(
        new double[] {
          3 * rate[0], 3 * rate[1], rate[2], rate[3], rate[4], 3 * rate[5], 3 * rate[6]
        },
        figures(PLAIN.analyse(study).effects().rows().get(0).effect()),
        1e-7);
    assertEquals("wald", PLAIN.withContrast(Contrast.RATIO).analyse(study).effects().method(0));
    Outcome fromZero = Outcome.of("y", Arrays.stream(values).map(value -> value - 2).toArray());
    EXPECTED.check(
        "ratio/simple",
        PLAIN.withContrast(Contrast.RATIO).analyse(SIMPLE.study().withOutcome(fromZero)));
  }

  @ParameterizedTest
  @CsvSource({"difference, DIFFERENCE", "ratio, RATIO"})
  void anArmWithNoEventsStillHasAnInterval(String name, Contrast contrast) {
    TrialMoments summary =
        TrialAggregates.none().withRate("y", "a", 40, 0).withRate("y", "b", 30, 4 / 30.0).summary();
    Effect found = PLAIN.withContrast(contrast).estimate(summary, "a").effect();
    EXPECTED.check("no events/" + name, found.statistic(), found.low(), found.high());
  }

  @ParameterizedTest
  @CsvSource({"difference, DIFFERENCE", "ratio, RATIO", "odds, ODDS_RATIO"})
  void contrastsOfThreeArmsHavePearsonsStatistic(String name, Contrast contrast) {
    StoredTrial trial = StoredTrial.of("three arms");
    Findings found =
        PLAIN.withContrast(contrast).analyse(trial.study().withOutcome(trial.mean("bought")));
    EXPECTED.check(
        "two arms against one/" + name,
        found.compareArms(Map.of("both", new double[] {-1, 0.5, 0.5})));
    EXPECTED.check("all arms", figuresOf(found.tests().get(0)));
  }

  @ParameterizedTest
  @CsvSource({"difference, DIFFERENCE", "ratio, RATIO", "odds, ODDS_RATIO"})
  void subgroupsAreComparedAtTheLikeliestRatesWithNoInteraction(String name, Contrast contrast) {
    Study study =
        SIMPLE
            .study()
            .withOutcome(SIMPLE.mean("bought"))
            .withSubgroups(Factor.of("group", SIMPLE.codes("group")));
    Findings found = PLAIN.withContrast(contrast).analyse(study);
    EXPECTED.check(
        "two subgroups/" + name, figures(found.compareSubgroups().rows().get(0).effect()));
    EXPECTED.check("interaction/" + name, figuresOf(found.tests().get(1)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"clusters", "blocks"})
  void theTestOfAllArmsAllowsForTheDesignEffect(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.check(
        "all arms/" + design,
        figuresOf(PLAIN.analyse(trial.study().withOutcome(trial.mean("bought"))).tests().get(0)));
  }

  /**
   * Each arm has 10 clusters of 4, so Wilson's limit is for 10 units, less 1 in 80, at R's
   * qt(0.975, 18).
   */
  @Test
  void withNoEventsAClustersRowsAreTakenToShareTheirFate() {
    Study study =
        Study.of(Covariates.none(80), IntStream.range(0, 80).map(row -> row / 40).toArray())
            .withClusters(IntStream.range(0, 80).map(row -> row / 4).toArray());
    double square = Math.pow(2.10092204024, 2);
    Effect found =
        PLAIN
            .analyse(study.withOutcome(Outcome.of("y", new double[80])))
            .effects()
            .rows()
            .get(0)
            .effect();
    assertEquals(square / (square + 10 * 79 / 80.0), found.high(), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"simple", "pairs"})
  void aMultipleOfAContrastHasThatMultipleOfItsLimits(String design) {
    StoredTrial trial = StoredTrial.of(design);
    Findings found = PLAIN.analyse(trial.study().withOutcome(trial.mean("bought")));
    double[] once = EXPECTED.values("difference/" + design);
    assertArrayEquals(
        new double[] {
          -2 * once[0], 2 * once[1], -once[2], once[3], once[4], -2 * once[6], -2 * once[5]
        },
        figures(found.compareArms(Map.of("twice", new double[] {2, -2})).rows().get(0).effect()),
        1e-6);
  }
}
