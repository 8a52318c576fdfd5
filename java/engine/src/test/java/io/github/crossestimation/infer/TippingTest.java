package io.github.crossestimation.infer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.Expected;
import io.github.crossestimation.Rows;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.learn.Ancova;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shifts of the missing outcomes. A tipping point is checked by analysing the trial at it. */
class TippingTest {
  private static Study study(String design, String outcome, boolean dropout) {
    StoredTrial trial = StoredTrial.of(design);
    Study study =
        dropout
            ? trial.study().withOutcome(trial.mean("x2")).withDropoutModelled()
            : trial.study().withMissingModelled();
    return study.withOutcome(Outcome.of("y", trial.column(outcome, "seen")));
  }

  private static Effect lastOfArm(Findings findings, String arm) {
    return findings.effects().rows().stream()
        .map(EffectTable.Row::effect)
        .filter(own -> own.arm().equals(arm))
        .reduce((one, next) -> next)
        .orElseThrow();
  }

  /** With no covariates, each missing row stands at its arm's mean plus the shift. */
  @Test
  void aDeltaMovesAnArmByItselfTimesTheShareMissing() {
    Rows rows = new Rows(40);
    double[] y = rows.numbers(row -> row % 2 == 1 && row < 10 ? Double.NaN : Math.sin(row));
    Study study = rows.study(row -> row % 2, y);
    Effect plain = Rows.first(StoredTrial.PLAIN.analyse(study));
    Effect unshifted =
        Rows.first(StoredTrial.PLAIN.analyse(study.withMissingModelled().withDelta("1", 0)));
    Effect shifted =
        Rows.first(StoredTrial.PLAIN.analyse(study.withMissingModelled().withDelta("1", 2)));
    assertEquals(plain.estimate(), unshifted.estimate(), 1e-12);
    assertEquals(plain.estimate() + 2 * 5 / 20.0, shifted.estimate(), 1e-12);
    assertEquals(
        Math.pow(unshifted.standardError(), 2) + 4 * 0.25 * 0.75 / 19,
        Math.pow(shifted.standardError(), 2),
        1e-12);
  }

  @ParameterizedTest
  @CsvSource({
    "three arms, y, false, DIFFERENCE", "weighted blocks, y, true, DIFFERENCE",
        "clusters, time, false, RATIO",
    "simple, bought, false, DIFFERENCE", "blocks, bought, false, ODDS_RATIO",
        "pairs, y, true, DIFFERENCE"
  })
  void theTrialAnalysedAtATippingPointIsJustSignificant(
      String design, String outcome, boolean dropout, Contrast contrast) {
    List<Learner> learners =
        dropout ? List.of(Lasso.joint(), Ancova.withCommonSlopes()) : List.of(Lasso.joint());
    for (Learner learner : learners) {
      CrossEstimation estimator =
          StoredTrial.PLAIN.withLearner(learner).withRepeats(2).withContrast(contrast);
      Study study = study(design, outcome, dropout).withDelta("0", 0.05);
      List<TippingPoint> points = estimator.analyse(study).tippingPoints();
      assertFalse(Double.isNaN(points.get(0).delta()));
      for (TippingPoint point :
          points.stream().filter(own -> !Double.isNaN(own.delta())).toList()) {
        Effect refit =
            lastOfArm(
                estimator.analyse(study.withDelta(point.shiftedArm(), point.delta())),
                point.effect().arm());
        assertEquals(0.05, point.effect().pValue(), 1e-9);
        assertArrayEquals(
            new double[] {refit.estimate(), refit.standardError(), refit.statistic()},
            new double[] {
              point.effect().estimate(), point.effect().standardError(), point.effect().statistic()
            },
            1e-6);
      }
    }
  }

  @Test
  void noNearerShiftChangesTheConclusion() {
    Study study = study("simple", "y", false);
    Hypothesis margin = Hypothesis.greaterThan(-1);
    double delta = StoredTrial.PLAIN.analyse(study).tippingPoints(margin).get(0).delta();
    DoublePredicate shown =
        shift ->
            StoredTrial.PLAIN
                    .analyse(study.withDelta("1", shift))
                    .effects()
                    .against(margin)
                    .rows()
                    .get(0)
                    .effect()
                    .pValue()
                < 0.05;
    assertEquals(
        List.of(true, true, false),
        DoubleStream.of(-delta, 0.99 * delta, 1.01 * delta).mapToObj(shown::test).toList());
  }

  @Test
  void anArmWithNothingMissingHasNoTippingPoint() {
    Rows rows = new Rows(40);
    Study study =
        rows.study(
            row -> row % 2,
            rows.numbers(row -> row % 8 == 1 ? Double.NaN : Math.sin(row) + row % 2));
    List<TippingPoint> points =
        StoredTrial.PLAIN.analyse(study.withMissingModelled().withDelta("1", 0)).tippingPoints();
    assertArrayEquals(
        new double[] {0.25, 0},
        points.stream().mapToDouble(TippingPoint::missingShare).toArray(),
        1e-12);
    assertTrue(points.get(0).delta() < 0 && Double.isNaN(points.get(1).delta()));
  }

  @Test
  void aResponseIsStoredWhole() {
    DeltaResponse response =
        StoredTrial.PLAIN
            .analyse(study("simple", "y", false).withDelta("1", 3))
            .joint()
            .groups()
            .get(0)
            .responses()
            .get(0);
    double[] twice = PlainArrays.concatenate(List.of(new double[22], response.numbers()));
    DeltaResponse read = DeltaResponse.from(twice).get(1);
    assertArrayEquals(response.numbers(), read.numbers());
    assertArrayEquals(new double[] {3, 0}, read.given());
  }

  @Test
  void whatCannotBeShiftedIsRefusedByName() {
    StoredTrial trial = StoredTrial.of("simple");
    Study dropped = trial.study().withOutcome(Outcome.of("y", trial.column("y", "seen")));
    Expected.assertRefused(
        "so it needs withMissingModelled()",
        () -> StoredTrial.PLAIN.analyse(dropped.withDelta("1", 1)));
    Expected.assertRefused(
        "this result has none", () -> StoredTrial.PLAIN.analyse(dropped).tippingPoints());
    Study modelled = dropped.withMissingModelled();
    Expected.assertRefused(
        "but the arms are", () -> StoredTrial.PLAIN.analyse(modelled.withDelta("7", 1)));
    Expected.assertRefused(
        "not supported for a quantile",
        () ->
            StoredTrial.PLAIN.analyse(
                modelled
                    .withOutcome(Outcome.quantile("q", trial.column("y"), 0.5))
                    .withDelta("1", 1)));
  }
}
