package io.github.crossestimation.estimand;

import static io.github.crossestimation.Expected.assertSays;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Quantiles. In quantiles.R, the limits come from trying every pair of the two arms' steps. */
class QuantileTest {
  private static final Expected EXPECTED = Expected.from("quantiles");
  private static final StoredTrial THREE_ARMS = StoredTrial.of("three arms");

  static List<String> designs() {
    return EXPECTED.designs("difference");
  }

  private static Outcome quantile(StoredTrial trial, String column, double probability) {
    return Outcome.quantile(column, trial.column(column), probability);
  }

  @ParameterizedTest
  @MethodSource("designs")
  void aDifferenceReachesAsFarAsTheSharesEllipseAllows(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.checkDesign("difference", trial, PLAIN, quantile(trial, "y", 0.4));
  }

  @Test
  void aRatioDoesSoOnTheLogScale() {
    EXPECTED.checkDesign(
        "ratio", THREE_ARMS, PLAIN.withContrast(Contrast.RATIO), quantile(THREE_ARMS, "y", 0.75));
  }

  @ParameterizedTest
  @ValueSource(strings = {"three arms", "weights"})
  void onCountsTheLimitsAreSteps(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.checkDesign("counts", trial, PLAIN, quantile(trial, "orders", 0.8));
  }

  @Test
  void whereABlockLacksAnArmTheControlsQuantileIsOverThatArmsBlocks() {
    StoredTrial trial = StoredTrial.of("incomplete blocks");
    EXPECTED.check(
        "incomplete blocks", PLAIN.analyse(trial.study().withOutcome(quantile(trial, "y", 0.4))));
  }

  @Test
  void theArmsHaveQuantilesOfTypeOneAndAContrastOfThreeSharesItsCriticalValue() {
    Findings found = PLAIN.analyse(THREE_ARMS.study().withOutcome(quantile(THREE_ARMS, "y", 0.4)));
    EXPECTED.check(
        "values",
        found.results().get(0).estimate().arms().stream().mapToDouble(Estimate.Arm::mean));
    Effect both =
        found.compareArms(Map.of("both", new double[] {-1, 0.5, 0.5})).rows().get(0).effect();
    EXPECTED.check(
        "two arms against one",
        both.estimate(),
        both.standardError(),
        both.degreesOfFreedom(),
        both.low(),
        both.high());
    assertEquals("woodruff", found.effects().method(0));
    assertEquals(List.of(), found.notes());
  }

  @Test
  void aQuantileTooFarOutHasAnOpenIntervalAndNoStandardError() {
    Findings found =
        PLAIN.analyse(THREE_ARMS.study().withOutcome(quantile(THREE_ARMS, "y", 0.995)));
    Effect effect = found.effects().rows().get(0).effect();
    assertEquals(
        List.of(Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
        List.of(effect.standardError(), effect.low(), effect.high()));
    assertSays("too far out", found.notes());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.3, 0.7, 0.8})
  void tiesDoNotShrinkTheSharesError(double probability) {
    EXPECTED.check(
        "ties/" + probability,
        PLAIN.analyse(THREE_ARMS.study().withOutcome(quantile(THREE_ARMS, "grade", probability))));
  }

  /** Beyond six standard errors the engine merges steps that lie within 5% of each other. */
  @Test
  void aFarStatisticErrsLowByAtMostFivePercent() {
    StoredTrial trial = StoredTrial.of("simple");
    double[] y = trial.column("y");
    double[] arm = trial.column("arm");
    Outcome outcome = Outcome.quantile("y", trial.byRow(row -> y[row] + 2.5 * arm[row]), 0.4);
    double ratio =
        EXPECTED.values("far")[0]
            / PLAIN
                .analyse(trial.study().withOutcome(outcome))
                .effects()
                .rows()
                .get(0)
                .effect()
                .statistic();
    assertTrue(1 - 1e-9 <= ratio && ratio <= 1.05, () -> "The ratio is " + ratio);
  }

  @Test
  void betweenSubgroupsALopsidedIntervalCountsByItsLongerSide() {
    StoredTrial trial = StoredTrial.of("simple");
    Study study =
        trial
            .study()
            .withOutcome(quantile(trial, "y", 0.4))
            .withSubgroups(Factor.of("x3", trial.codes("x3")));
    Effect found = PLAIN.analyse(study).compareSubgroups().rows().get(0).effect();
    EXPECTED.check("subgroups", found.estimate(), found.standardError());
  }
}
