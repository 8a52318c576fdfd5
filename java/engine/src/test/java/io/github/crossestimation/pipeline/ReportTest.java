package io.github.crossestimation.pipeline;

import static io.github.crossestimation.Expected.assertSays;
import static io.github.crossestimation.Expected.figures;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.EngineInfo;
import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.learn.CrossFitted;
import io.github.crossestimation.learn.LeastSquares;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What an estimate reports beside its effects. The values are from plain R, in means.R. */
class ReportTest {
  private static final Expected EXPECTED = Expected.from("means");

  private static Estimate adjusted(String design) {
    StoredTrial trial = StoredTrial.of(design);
    return trial
        .adjusting(PLAIN)
        .analyse(trial.study().withOutcome(trial.mean("y")))
        .results()
        .get(0)
        .estimate();
  }

  @ParameterizedTest
  @ValueSource(strings = {"three arms", "blocks", "clusters"})
  void theArmsHaveThePlainFormulasMeansAndCovariance(String design) {
    Estimate found = adjusted(design);
    EXPECTED.check("arm means/" + design, found.arms().stream().mapToDouble(Estimate.Arm::mean));
    EXPECTED.check(
        "arm errors/" + design, found.arms().stream().mapToDouble(Estimate.Arm::standardError));
    EXPECTED.check(
        "unadjusted means/" + design,
        found.arms().stream().mapToDouble(Estimate.Arm::unadjustedMean));
    EXPECTED.checkMatrix("arm covariance/" + design, found.armCovariance());
    EXPECTED.checkMatrix("effect covariance/" + design, found.covariance());
  }

  @Test
  void anArmCountsItsRowsAndItsClusters() {
    int[] arm = StoredTrial.of("clusters").codes("arm");
    List<Estimate.Arm> arms = adjusted("clusters").arms();
    assertEquals(List.of(27L, 21L, 18L), arms.stream().map(Estimate.Arm::units).toList());
    assertEquals(Arrays.stream(arm).filter(own -> own == 2).count(), arms.get(2).rows());
  }

  @Test
  void explainedIsEachArmsRSquared() {
    EXPECTED.check(
        "explained", adjusted("three arms").arms().stream().mapToDouble(Estimate.Arm::explained));
  }

  @ParameterizedTest
  @CsvSource({"three arms, 1", "three arms, 2", "weighted blocks, 1"})
  void theGainAndTheShiftCompareTheEffectWithItsUnadjustedForm(String design, int arm) {
    Adjustment found = adjusted(design).adjustment();
    Adjustment.Gain gain = found.gains().get(arm - 1);
    EXPECTED.check("gain/" + design + "/" + arm, gain.varianceRatio(), gain.extraUnits());
    EXPECTED.check(
        "difference/" + design, found.gains().stream().map(Adjustment.Gain::unadjusted).toList());
    Adjustment.Shift shift = found.shifts().get(arm - 1);
    EXPECTED.check(
        "shift/" + design + "/" + arm,
        shift.estimate(),
        shift.standardError(),
        shift.statistic(),
        shift.degreesOfFreedom(),
        shift.pValue());
    assertFalse(shift.beyondChance());
  }

  @Test
  void aCovariateThatTreatmentChangedShiftsTheEffectBeyondChance() {
    StoredTrial trial = StoredTrial.of("simple");
    double[] x = trial.column("x1");
    double[] arm = trial.column("arm");
    Covariates later =
        Covariates.none(trial.rows()).withNumbers("later", trial.byRow(row -> x[row] + arm[row]));
    Findings found =
        trial.adjusting(PLAIN).analyse(trial.study(later).withOutcome(trial.mean("y")));
    assertTrue(found.results().get(0).estimate().adjustment().shifts().get(0).beyondChance());
    assertSays("later", found.warnings());
  }

  @Test
  void balanceIsInPooledStandardDeviations() {
    Estimate found = PLAIN.estimate(StoredTrial.of("simple").experiment("y"));
    Expected.from("checks")
        .check(
            "standardized differences",
            found.adjustment().balance().stream()
                .mapToDouble(column -> column.differences().get(0)));
  }

  @Test
  void theSettingsRecordWhatWasRun() {
    Estimate.Settings found =
        PLAIN
            .withLearner(LeastSquares.separate())
            .withContrast(Contrast.LIFT)
            .withConfidenceLevel(0.9)
            .withFolds(4)
            .withRepeats(2)
            .withSeed(7)
            .estimate(StoredTrial.of("simple").experiment("y"))
            .settings();
    assertEquals(
        List.of("ols", Contrast.LIFT, 0.9, true, 4, 2, 7L, EngineInfo.current().version()),
        List.of(
            found.learner(),
            found.contrast(),
            found.confidenceLevel(),
            found.crossFit(),
            found.folds(),
            found.repeats(),
            found.seed(),
            found.version()));
  }

  /** Every split leaves a fixed model's predictions as they are, so their average is any one. */
  @Test
  void repeatsOfTheSameFitChangeNothing() {
    StoredTrial trial = StoredTrial.of("weighted clusters");
    Study study = trial.study().withOutcome(trial.mean("y"));
    CrossEstimation fixed =
        PLAIN.withLearner(
            CrossFitted.of(
                (x, y, newX) -> Arrays.stream(newX).mapToDouble(row -> row[0]).toArray()));
    assertArrayEquals(
        figures(fixed.withRepeats(1).analyse(study).effects().rows().get(0).effect()),
        figures(fixed.withRepeats(3).analyse(study).effects().rows().get(0).effect()),
        1e-10);
  }

  @Test
  void theEngineDescribesItsJvm() {
    EngineInfo info = EngineInfo.current();
    assertEquals(Runtime.version().toString(), info.javaVersion());
    assertEquals(Runtime.getRuntime().availableProcessors(), info.cores());
    assertEquals(1, info.heapMegabytes() * 1e6 / (double) Runtime.getRuntime().maxMemory(), 0.05);
    assertTrue(Set.of("java", "jblas").contains(info.kernel()));
  }

  @Test
  void findingsHoldTheArmsCovarianceAndPrintEachEffect() {
    StoredTrial trial = StoredTrial.of("three arms");
    Findings found = trial.adjusting(PLAIN).analyse(trial.study().withOutcome(trial.mean("y")));
    EXPECTED.checkMatrix("arm covariance/three arms", found.armCovariance());
    double[] first = EXPECTED.values("difference/three arms/adjusted");
    String printed = found.toString();
    assertSays(String.format(Locale.ROOT, "[%.3f, %.3f]", first[5], first[6]), List.of(printed));
    assertSays("95% interval", List.of(printed));
  }

  @Test
  void pairsThatAllDifferAlikeHaveNoVarianceAndRuleNothingOut() {
    StoredTrial trial = StoredTrial.of("pairs");
    double[] pair = trial.column("pair");
    double[] arm = trial.column("arm");
    Findings found =
        PLAIN.analyse(
            trial
                .study()
                .withOutcome(Outcome.of("y", trial.byRow(row -> pair[row] / 7 + 0.1 * arm[row]))));
    Effect effect = found.effects().rows().get(0).effect();
    assertEquals(
        List.of(0.0, Double.NaN, Double.POSITIVE_INFINITY),
        List.of(effect.standardError(), effect.pValue(), effect.high()));
  }
}
