package io.github.crossestimation.estimand;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.Rows;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The values are from survfit, in derived.R, and from rows worked by hand. */
class CensoredQuantileTest {
  private static double[] values(Findings findings) {
    return findings.results().stream()
        .flatMap(own -> own.estimate().arms().stream())
        .mapToDouble(Estimate.Arm::mean)
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"three arms", "weights"})
  void theQuantilesAreSurvfits(String design) {
    StoredTrial trial = StoredTrial.of(design);
    double[] time = trial.column("time");
    double[] event = Arrays.stream(trial.column("cause")).map(Math::signum).toArray();
    Study study =
        trial
            .study()
            .withOutcome(Outcome.survivalQuantile("quartile", time, event, 0.25))
            .withOutcome(Outcome.survivalQuantile("median", time, event, 0.5));
    Expected.from("derived").check("quantiles/" + design, values(StoredTrial.PLAIN.analyse(study)));
  }

  /** An odd number of rows leaves no curve flat at one half. */
  @Test
  void withNoCensoringItIsThePlainQuantile() {
    Rows rows = new Rows(202);
    double[] time = rows.numbers(row -> 2 + Math.sin(row) + row % 2 / 4.0);
    Study study = rows.study(Covariates.none(202), row -> row % 2);
    assertArrayEquals(
        Expected.figures(
            Rows.first(
                StoredTrial.PLAIN.analyse(study.withOutcome(Outcome.quantile("t", time, 0.5))))),
        Expected.figures(
            Rows.first(
                StoredTrial.PLAIN.analyse(
                    study.withOutcome(
                        Outcome.survivalQuantile("t", time, rows.numbers(row -> 1), 0.5))))),
        1e-9);
  }

  /** Each arm has the times 1 to 40. The treated are censored from some time on. */
  private static Findings censoredFrom(int time) {
    Rows rows = new Rows(80);
    double[] event = rows.numbers(row -> row < 40 || row - 39 < time ? 1 : 0);
    return StoredTrial.PLAIN.analyse(
        rows.study(Covariates.none(80), row -> row / 40)
            .withOutcome(
                Outcome.survivalQuantile("t", rows.numbers(row -> 1 + row % 40), event, 0.5)));
  }

  @Test
  void aCurveThatIsFlatAtOneHalfHasTheMiddleOfThatStretch() {
    Findings found = censoredFrom(41);
    assertArrayEquals(new double[] {20.5, 20.5}, values(found));
    assertEquals(-Rows.first(found).low(), Rows.first(found).high(), 1e-9);
  }

  @Test
  void aMedianThatIsNotReachedIsSaidToBeSo() {
    Findings found = censoredFrom(15);
    assertArrayEquals(new double[] {20.5, Double.POSITIVE_INFINITY}, values(found));
    assertEquals(
        List.of(Double.NaN, Double.NaN),
        List.of(Rows.first(found).estimate(), Rows.first(found).pValue()));
    Expected.assertSays("The median is not reached in arm \"1\"", found.notes());
  }

  @Test
  void aLimitBeyondTheFollowUpLeavesTheIntervalOpen() {
    Findings found = censoredFrom(23);
    assertEquals(
        List.of(0.0, Double.POSITIVE_INFINITY),
        List.of(Rows.first(found).estimate(), Rows.first(found).high()));
    assertEquals(Rows.first(censoredFrom(41)).low(), Rows.first(found).low(), 1e-9);
    Expected.assertSays("open on a side", found.notes());
  }
}
