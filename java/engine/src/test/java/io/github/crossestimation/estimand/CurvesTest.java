package io.github.crossestimation.estimand;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static io.github.crossestimation.StoredTrial.WALD;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Findings;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Restricted means, survival and incidence. The values are from survfit and plain R, in curves.R.
 */
class CurvesTest {
  private static final Expected EXPECTED = Expected.from("curves");
  private static final double HORIZON = 6;

  static List<String> designs() {
    return EXPECTED.designs("restricted");
  }

  private static Outcome outcome(String kind, StoredTrial trial) {
    double[] time = trial.column("time");
    return switch (kind) {
      case "restricted" -> Outcome.restrictedMean(kind, time, trial.column("event"), HORIZON);
      case "survival" -> Outcome.survivalAt(kind, time, trial.column("event"), HORIZON);
      default -> Outcome.incidenceAt(kind, time, trial.column("cause"), HORIZON, 1);
    };
  }

  @ParameterizedTest
  @MethodSource("designs")
  void influenceValuesGoThroughEachDesignsFormula(String design) {
    StoredTrial trial = StoredTrial.of(design);
    for (String kind : List.of("restricted", "survival", "incidence")) {
      EXPECTED.checkDesign(kind, trial, WALD, outcome(kind, trial));
    }
  }

  @ParameterizedTest
  @CsvSource({"restricted, events", "survival, events", "incidence, first causes"})
  void theArmsHaveSurvfitsValuesAndErrors(String kind, String events) {
    StoredTrial trial = StoredTrial.of("three arms");
    Findings found = PLAIN.analyse(trial.study().withOutcome(outcome(kind, trial)));
    EXPECTED.check(
        kind + "/survfit",
        found.results().get(0).estimate().arms().stream()
            .flatMapToDouble(arm -> DoubleStream.of(arm.mean(), arm.standardError())));
    EXPECTED.check(events, found.events(0).stream().mapToDouble(Long::doubleValue));
  }

  @ParameterizedTest
  @CsvSource({
    "survival, simple",
    "incidence, simple",
    "survival, weighted clusters",
    "incidence, weighted clusters"
  })
  void aShareAtAHorizonHasTheScoreIntervalOfItsEffectiveSizes(String kind, String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED
        .within(1e-7)
        .checkDesign(
            kind + " score", trial, PLAIN.withContrast(Contrast.RATIO), outcome(kind, trial));
  }

  /** The control's curve ends at 0, so any horizon suits it. The other arm is followed to 5. */
  @Test
  void theHorizonMustLieWithinTheFollowUpOfEveryCurveThatIsNotYetZero() {
    double[] time = {1, 2, 3, 1, 4, 5};
    double[] event = {1, 1, 1, 1, 1, 0};
    Study study = Study.of(Covariates.none(6), new int[] {0, 0, 0, 1, 1, 1});
    Findings found = PLAIN.analyse(study.withOutcome(Outcome.restrictedMean("t", time, event, 5)));
    assertEquals(10 / 3.0 - 2, found.effects().rows().get(0).effect().estimate(), 1e-12);
    assertRefused(
        "horizon is 5",
        () -> PLAIN.analyse(study.withOutcome(Outcome.restrictedMean("t", time, event, 5.01))));
  }
}
