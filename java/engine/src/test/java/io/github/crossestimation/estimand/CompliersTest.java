package io.github.crossestimation.estimand;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.Expected.assertSays;
import static io.github.crossestimation.Expected.figures;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static io.github.crossestimation.StoredTrial.WALD;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.FirstStage;
import io.github.crossestimation.infer.Hypothesis;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The effect on compliers. In ratios.R, the limits invert a t test, and iv_robust is the check. */
class CompliersTest {
  private static final Expected EXPECTED = Expected.from("ratios");
  private static final StoredTrial SIMPLE = StoredTrial.of("simple");

  static List<String> designs() {
    return EXPECTED.designs("compliers");
  }

  private static Study study(StoredTrial trial, String takeUp) {
    return trial.study().withOutcome(trial.mean("y")).withTakeUp(trial.column(takeUp));
  }

  private static FirstStage stage(Findings found) {
    return Objects.requireNonNull(found.results().get(0).firstStage());
  }

  private static List<Effect> withItsParts(Findings found) {
    return List.of(
        found.effects().rows().get(0).effect(), stage(found).onTakeUp(), stage(found).onOutcome());
  }

  @ParameterizedTest
  @MethodSource("designs")
  void fiellersLimitsAreTheEffectsThatATTestJustRejects(String design) {
    StoredTrial trial = StoredTrial.of(design);
    Study study = study(trial, "took");
    EXPECTED.check("compliers/" + design, withItsParts(PLAIN.analyse(study)));
    EXPECTED.check(
        "compliers/" + design + "/adjusted", withItsParts(trial.adjusting(PLAIN).analyse(study)));
  }

  @Test
  void waldsIntervalIsThatOfInstrumentalVariables() {
    Findings found = WALD.analyse(study(SIMPLE, "took"));
    EXPECTED.check("compliers by Wald", found);
    EXPECTED.check("strength", stage(found).strength());
    assertFalse(stage(found).needsFieller());
    assertEquals(List.of(), found.warnings());
  }

  @Test
  void aMarginIsTestedByAndersonAndRubinsStatistic() {
    EffectTable table =
        PLAIN.analyse(study(SIMPLE, "took")).effects().against(Hypothesis.greaterThan(0.4));
    Effect found = table.rows().get(0).effect();
    EXPECTED.check(
        "compliers against a margin", found.statistic(), found.pValue(), found.low(), found.high());
    assertEquals("fieller", table.method(0));
  }

  @Test
  void aFirstStageThatCouldBeZeroLeavesTheIntervalOpenAndTheSideUnsure() {
    Findings found = PLAIN.analyse(study(SIMPLE, "barely"));
    EXPECTED.check("weak first stage", found);
    EXPECTED.check(
        "weak side",
        found.effects().against(Hypothesis.greaterThan(0)).rows().get(0).effect().pValue());
    assertSays("weak", found.warnings());
  }

  @Test
  void aNegativeFirstStageMirrorsTheEffectAndDrawsAWarning() {
    double[] declined = Arrays.stream(SIMPLE.column("took")).map(took -> 1 - took).toArray();
    Findings found =
        PLAIN.analyse(SIMPLE.study().withOutcome(SIMPLE.mean("y")).withTakeUp(declined));
    double[] usual = EXPECTED.values("compliers/simple");
    assertArrayEquals(
        new double[] {-usual[0], usual[1], -usual[2], usual[3], usual[4], -usual[6], -usual[5]},
        figures(found.effects().rows().get(0).effect()),
        1e-8);
    assertSays("negative", found.warnings());
  }

  @Test
  void aRestrictedMeanHasAnEffectOnCompliersToo() {
    Outcome outcome = Outcome.restrictedMean("t", SIMPLE.column("time"), SIMPLE.column("event"), 6);
    Effect found =
        PLAIN
            .analyse(SIMPLE.study().withOutcome(outcome).withTakeUp(SIMPLE.column("took")))
            .effects()
            .rows()
            .get(0)
            .effect();
    Expected.from("curves").check("compliers", found.estimate(), found.standardError());
  }

  @Test
  void whatHasNoMeaningForCompliersIsRefused() {
    double[] took = SIMPLE.column("took");
    assertRefused("two arms", () -> PLAIN.analyse(study(StoredTrial.of("three arms"), "took")));
    assertRefused("RATIO", () -> PLAIN.withContrast(Contrast.RATIO).analyse(study(SIMPLE, "took")));
    assertRefused(
        "take-up",
        () ->
            PLAIN.analyse(
                SIMPLE.study().withOutcome(SIMPLE.mean("y")).withTakeUp(new double[took.length])));
    for (Outcome outcome :
        List.of(
            Outcome.quantile("y", SIMPLE.column("y"), 0.5),
            Outcome.ratio("r", SIMPLE.column("orders"), SIMPLE.column("sessions")))) {
      assertRefused(
          "not supported",
          () -> PLAIN.analyse(SIMPLE.study().withOutcome(outcome).withTakeUp(took)));
    }
    assertRefused(
        "compliers",
        () -> PLAIN.analyse(study(SIMPLE, "took")).compareArms(Map.of("c", new double[] {-1, 1})));
  }

  @Test
  void subgroupsWithAWeakFirstStageAreLeftOutOfTheTestOfInteraction() {
    Factor group = Factor.of("x3", SIMPLE.codes("x3"));
    assertEquals(
        List.of(),
        PLAIN.analyse(study(SIMPLE, "took").withSubgroups(group)).tests().get(1).leftOut());
    assertEquals(
        2,
        PLAIN
            .analyse(study(SIMPLE, "barely").withSubgroups(group))
            .tests()
            .get(1)
            .leftOut()
            .size());
  }
}
