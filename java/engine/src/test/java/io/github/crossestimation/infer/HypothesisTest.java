package io.github.crossestimation.infer;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Margins and sequential intervals. The values are from t.test and dt, in comparisons.R. */
class HypothesisTest {
  private static final Expected EXPECTED = Expected.from("comparisons");
  private static final StoredTrial TRIAL = StoredTrial.of("simple");
  private static final Study STUDY = TRIAL.study().withOutcome(TRIAL.mean("y"));

  private static EffectTable against(Hypothesis hypothesis) {
    return PLAIN.analyse(STUDY).effects().against(hypothesis);
  }

  @Test
  void aMarginGetsWelchsTestOnEitherSideOrBoth() {
    EXPECTED.check("different from", against(Hypothesis.differentFrom(0.3)));
    EXPECTED.check("greater than", against(Hypothesis.greaterThan(0.3)));
    EXPECTED.check("less than", against(Hypothesis.lessThan(0.3)));
  }

  @Test
  void equivalenceIsTheWeakerOfTwoOneSidedTestsWithTheNinetyPercentInterval() {
    EXPECTED.check("between/-0.2/1.5", against(Hypothesis.between(-0.2, 1.5)));
    EXPECTED.check("between/-1/0.8", against(Hypothesis.between(-1, 0.8)));
  }

  @Test
  void aMarginIsOnTheScaleOfTheEstimateAndMayBeForOneOutcome() {
    EffectTable table =
        PLAIN
            .withContrast(Contrast.LIFT)
            .analyse(STUDY.withOutcome(TRIAL.mean("sessions")))
            .effects();
    EffectTable tested = table.against("y", Hypothesis.greaterThan(-0.02));
    Effect found = tested.rows().get(0).effect();
    EXPECTED.check("lift above", found.statistic(), found.pValue(), found.low(), found.high());
    assertEquals(table.rows().get(1), tested.rows().get(1));
    assertRefused("impossible", () -> table.against(Hypothesis.greaterThan(-1)));
    assertRefused("No outcome", () -> table.against("z", Hypothesis.greaterThan(0)));
  }

  @Test
  void marginsThatCannotBeAreRefused() {
    assertRefused("lower one", () -> Hypothesis.between(1, 1));
    assertRefused("null value", () -> Hypothesis.lessThan(Double.NaN));
    assertRefused(
        "above 0.5",
        () ->
            PLAIN
                .withConfidenceLevel(0.5)
                .analyse(STUDY)
                .effects()
                .against(Hypothesis.lessThan(1)));
  }

  @ParameterizedTest
  @CsvSource({"200, 0.95", "5000, 0.8"})
  void aSequentialIntervalEndsWhereTheMixtureOfLikelihoodsReachesItsBound(
      int planned, double level) {
    Effect found =
        PLAIN.withConfidenceLevel(level).analyse(STUDY).sequential(planned).get(0).effect();
    EXPECTED.check("sequential/" + planned, found.low(), found.high());
    assertEquals(Double.NaN, found.pValue());
  }

  @Test
  void anOutcomeThatHasNotVariedRulesNothingOut() {
    Findings found =
        PLAIN.analyse(TRIAL.study().withOutcome(Outcome.of("y", new double[TRIAL.rows()])));
    assertEquals(Double.POSITIVE_INFINITY, found.sequential(200).get(0).effect().high());
  }
}
