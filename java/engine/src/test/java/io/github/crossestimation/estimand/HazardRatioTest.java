package io.github.crossestimation.estimand;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.Expected.assertSays;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.Hypothesis;
import io.github.crossestimation.infer.JointTest;
import io.github.crossestimation.infer.Scale;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Hazard ratios and log-rank tests. The values are from coxph and survdiff, in hazards.R. */
class HazardRatioTest {
  private static final Expected EXPECTED = Expected.from("hazards");

  static List<String> designs() {
    return EXPECTED.designs("plain");
  }

  static List<String> blockedDesigns() {
    return EXPECTED.designs("stratified");
  }

  private static Outcome hazard(StoredTrial trial) {
    return Outcome.hazardRatio("t", trial.column("time"), trial.column("event"));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void theRatioIsCoxsAndTheTestTheLogRankInEachDesign(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.checkDesign("plain", trial, PLAIN, hazard(trial));
  }

  @ParameterizedTest
  @MethodSource("blockedDesigns")
  void aStratifiedRatioGivesEachBlockItsOwnBaseline(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.checkDesign(
        "stratified",
        trial,
        PLAIN,
        Outcome.stratifiedHazardRatio("t", trial.column("time"), trial.column("event")));
  }

  @Test
  void breslowsRuleForTiesIsCoxphs() {
    StoredTrial trial = StoredTrial.of("simple");
    EXPECTED.checkDesign("breslow", trial, PLAIN, hazard(trial).withBreslowTies());
  }

  @Test
  void eachPairOfArmsHasItsOwnFit() {
    StoredTrial trial = StoredTrial.of("three arms");
    Findings found = PLAIN.analyse(trial.study().withOutcome(hazard(trial)));
    EXPECTED
        .within(1e-8)
        .check(
            "pairwise",
            found.compareArms().rows().stream()
                .map(EffectTable.Row::effect)
                .flatMapToDouble(
                    own ->
                        DoubleStream.of(
                            own.estimate(), own.standardError(), own.statistic(), own.pValue())));
    EXPECTED.check("events", found.events(0).stream().mapToDouble(Long::doubleValue));
    assertEquals(Scale.HAZARD_RATIO, found.effects().scale("t"));
    assertEquals("log-rank", found.effects().method(0));
    Effect reversed =
        found.compareArms(Map.of("1 vs 2", new double[] {0, 1, -1})).rows().get(0).effect();
    assertEquals(1 / EXPECTED.values("pairwise")[8], reversed.estimate(), 1e-8);
    assertEquals(-EXPECTED.values("pairwise")[10], reversed.statistic(), 1e-8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"simple", "weighted clusters"})
  void aMarginNearOneIsBentTowardTheLogRankTest(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EffectTable table = PLAIN.analyse(trial.study().withOutcome(hazard(trial))).effects();
    EXPECTED.check(
        "margins/" + design,
        Stream.of(0.999, 1.001, 1.5)
            .map(margin -> table.against(Hypothesis.differentFrom(margin)).rows().get(0).effect())
            .flatMapToDouble(own -> DoubleStream.of(own.statistic(), own.pValue())));
  }

  /** The treated expect 3/6 + 3/5 events and have none. The variances are 1/4 and 6/25. */
  @Test
  void anArmWithNoEventsHasATestButNoRatio() {
    Study study = Study.of(Covariates.none(6), new int[] {0, 0, 0, 1, 1, 1});
    double[] time = {1, 2, 3, 3, 3, 3};
    Findings found =
        PLAIN.analyse(
            study.withOutcome(Outcome.hazardRatio("t", time, new double[] {1, 1, 0, 0, 0, 0})));
    assertEquals(Double.NaN, found.effects().rows().get(0).effect().estimate());
    assertEquals(-1.1 / 0.7, found.effects().rows().get(0).effect().statistic(), 1e-12);
    assertSays("log-rank test still holds", found.notes());
    assertRefused(
        "no events",
        () -> PLAIN.analyse(study.withOutcome(Outcome.hazardRatio("t", time, new double[6]))));
  }

  @Test
  void whatHasNoMeaningIsRefused() {
    StoredTrial trial = StoredTrial.of("simple");
    Outcome stratified =
        Outcome.stratifiedHazardRatio("t", trial.column("time"), trial.column("event"));
    Study study = trial.study().withOutcome(hazard(trial));
    assertRefused("no blocks", () -> PLAIN.analyse(trial.study().withOutcome(stratified)));
    assertRefused("not supported", () -> PLAIN.analyse(study.withMissingModelled()));
    assertRefused("contrast", () -> PLAIN.withContrast(Contrast.LIFT).analyse(study));
  }

  @Test
  void theTestOfAllArmsJoinsTheLogRankStatistics() {
    StoredTrial trial = StoredTrial.of("three arms");
    JointTest found = PLAIN.analyse(trial.study().withOutcome(hazard(trial))).tests().get(0);
    EXPECTED.within(1e-8).check("all arms", found.statistic(), found.denominatorFreedom());
  }
}
