package io.github.crossestimation.pipeline;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.Expected;
import io.github.crossestimation.Rows;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.Target;
import io.github.crossestimation.learn.Ancova;
import io.github.crossestimation.learn.LeastSquares;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Regressions on all the rows. The values are from estimatr and from matrices, in unsplit.R. */
class AncovaFitTest {
  private static final Expected EXPECTED = Expected.from("unsplit");
  private static final CrossEstimation ANCOVA =
      StoredTrial.PLAIN.withLearner(Ancova.withCommonSlopes());

  private static Study study(String design) {
    StoredTrial trial = StoredTrial.of(design);
    return trial.study(trial.covariates("x1", "x2")).withOutcome(trial.mean("y"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"three arms", "weights", "clusters", "weighted clusters"})
  void theEstimateAndItsErrorAreTheRobustRegressions(String design) {
    EXPECTED.check(
        "ancova/" + design,
        ANCOVA.analyse(study(design)).effects().rows().stream()
            .map(EffectTable.Row::effect)
            .flatMapToDouble(own -> DoubleStream.of(own.estimate(), own.standardError())));
  }

  /** By chance the slope of x2 lowers the robust variance, and the design's then stays as it is. */
  @ParameterizedTest
  @ValueSource(strings = {"x2", "nearly"})
  void inBlocksTheVarianceIsTheDesignsTimesWhatTheSlopesAdd(String second) {
    StoredTrial trial = StoredTrial.of("blocks");
    Study study = trial.study(trial.covariates("x1", second)).withOutcome(trial.mean("y"));
    EXPECTED.check(
        "ancova in blocks/" + second,
        ANCOVA.analyse(study).effects().rows().stream()
            .map(EffectTable.Row::effect)
            .flatMapToDouble(own -> DoubleStream.of(own.estimate(), own.standardError())));
  }

  @ParameterizedTest
  @ValueSource(strings = {"simple", "clusters"})
  void theDegreesOfFreedomAreBellAndMcCaffreys(String design) {
    EXPECTED.check("ancova limits/" + design, ANCOVA.analyse(study(design)));
  }

  @Test
  void aRegressionThatLeavesNoResidualsIsRefused() {
    Rows rows = new Rows(6);
    double[][] columns = new double[4][];
    Arrays.setAll(columns, j -> rows.numbers(row -> Math.sin((j + 1.0) * row * row)));
    Study study =
        rows.study(Covariates.ofColumns(columns), row -> row % 2)
            .withOutcome(Outcome.of("y", rows.numbers(Math::cos)));
    Expected.assertRefused("cannot fit 4 covariate columns to 6 rows", () -> ANCOVA.analyse(study));
  }

  /** The covariate tells one of two treated rows from all the others. */
  @Test
  void anEffectThatRestsOnRowsWithNoResidualsIsRefused() {
    Rows rows = new Rows(12);
    Study study =
        rows.study(
                Covariates.ofColumns(new double[][] {rows.numbers(row -> row == 0 ? 1 : 0)}),
                row -> row < 2 ? 1 : 0)
            .withOutcome(Outcome.of("y", rows.numbers(Math::cos)));
    Expected.assertRefused("fits some units exactly", () -> ANCOVA.analyse(study));
  }

  @Test
  void thePopulationsVarianceIsThatOfTheScores() {
    CrossEstimation plugIn =
        StoredTrial.PLAIN.withLearner(LeastSquares.separate()).withCrossFit(false);
    EXPECTED.check("population", plugIn.withTarget(Target.POPULATION).analyse(study("simple")));
  }

  /** A score test has no degrees of freedom of its own, so it gets those of the slopes alone. */
  @Test
  void aRatesTestAllowsForTheSlopesToo() {
    StoredTrial trial = StoredTrial.of("simple");
    int[] arm = trial.codes("arm");
    int treated = Arrays.stream(arm).sum();
    Findings found =
        StoredTrial.PLAIN
            .withLearner(LeastSquares.separate())
            .withCrossFit(false)
            .withTarget(Target.POPULATION)
            .analyse(trial.study(trial.covariates("x1", "x2")).withOutcome(trial.mean("bought")));
    assertEquals(
        Math.min(treated, arm.length - treated) - 1, Rows.first(found).degreesOfFreedom(), 1e-9);
  }
}
