package io.github.crossestimation.estimand;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.StoredTrial.PLAIN;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.infer.Contrast;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Ratio metrics. The values are from the delta method in plain R, in ratios.R. */
class RatioTest {
  private static final Expected EXPECTED = Expected.from("ratios");

  static List<String> designs() {
    return EXPECTED.designs("ratio metric");
  }

  private static Outcome ordersPer(StoredTrial trial, String denominator) {
    return Outcome.ratio("conversion", trial.column("orders"), trial.column(denominator));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void aRatioMetricHasTheVarianceOfItsLinearization(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.checkDesign("ratio metric", trial, PLAIN, ordersPer(trial, "sessions"));
  }

  @Test
  void itsLiftIsTestedOnTheLogScale() {
    StoredTrial trial = StoredTrial.of("three arms");
    EXPECTED.checkDesign(
        "lift", trial, PLAIN.withContrast(Contrast.LIFT), ordersPer(trial, "sessions"));
  }

  @Test
  void aDenominatorThatFewRowsHoldWidensTheInterval() {
    StoredTrial trial = StoredTrial.of("simple");
    EXPECTED.check("leverage", PLAIN.analyse(trial.study().withOutcome(ordersPer(trial, "views"))));
  }

  @Test
  void anArmWithNoExposureHasNoRatio() {
    StoredTrial trial = StoredTrial.of("simple");
    assertRefused(
        "denominator is zero",
        () -> PLAIN.analyse(trial.study().withOutcome(ordersPer(trial, "arm"))));
  }

  @Test
  void aContrastNeedsValuesInItsRange() {
    StoredTrial trial = StoredTrial.of("simple");
    CrossEstimation odds = PLAIN.withContrast(Contrast.ODDS_RATIO);
    Outcome overOne = Outcome.ratio("r", trial.column("y"), trial.column("sessions"));
    assertRefused("between 0 and 1", () -> odds.analyse(trial.study().withOutcome(overOne)));
    assertRefused(
        "between 0 and 1", () -> odds.analyse(trial.study().withOutcome(trial.mean("orders"))));
    double[] y = trial.column("y");
    double[] arm = trial.column("arm");
    for (int negative : new int[] {0, 1}) {
      Outcome outcome =
          Outcome.of("y", trial.byRow(row -> arm[row] == negative ? -y[row] : y[row]));
      assertRefused(
          "arm \"" + negative + "\"",
          () -> PLAIN.withContrast(Contrast.RATIO).analyse(trial.study().withOutcome(outcome)));
    }
  }
}
