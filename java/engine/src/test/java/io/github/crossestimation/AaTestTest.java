package io.github.crossestimation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.AaResult;
import io.github.crossestimation.learn.Ancova;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.trial.CheckedTrial;
import io.github.crossestimation.trial.Rerandomization;
import io.github.crossestimation.trial.RowRules;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AaTestTest {
  private static final AaTest TEST = AaTest.of(StoredTrial.PLAIN).withDraws(1000);

  private static AaResult.Row first(AaTest test, Study study) {
    return test.run(study).rows().get(0);
  }

  /** The real effect is large, and dealing the arms again must remove it. */
  @ParameterizedTest
  @ValueSource(strings = {"simple", "blocks", "pairs", "clusters", "pairs of clusters"})
  void aSoundAnalysisRejectsAboutOneDrawInTwenty(String design) {
    StoredTrial trial = StoredTrial.of(design);
    AaResult.Row row = first(TEST, trial.study().withOutcome(trial.mean("y")));
    assertEquals(0.05, row.rejected(), 3 * Math.sqrt(0.05 * 0.95 / 1000));
    assertEquals(1 - row.rejected(), row.coverage(), 1e-12);
    assertEquals(Math.sqrt(row.rejected() * row.coverage() / 1000), row.simulationError(), 1e-12);
  }

  @Test
  void aSkewedOutcomeInASmallArmIsRejectedTooOften() {
    Rows rows = new Rows(300);
    Random random = new Random(1);
    double[] y = rows.numbers(row -> Math.exp(1.5 * random.nextGaussian()));
    assertTrue(first(TEST, rows.study(row -> row < 15 ? 1 : 0, y)).rejected() > 0.1);
  }

  /** An effect of 2.8 standard errors has a power of 80%. A rate's is planted by turning rows. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEffectGivesItsPower(boolean binary) {
    Rows rows = new Rows(1000);
    double[] y = rows.numbers(row -> binary ? row / 2 % 2 : Math.sin(row) / Math.sqrt(2));
    AaResult.Row row =
        first(TEST.withEffect(2.8 / Math.sqrt(1000)), rows.study(unit -> unit % 2, y));
    assertEquals(0.8, row.rejected(), 0.04);
    assertEquals(0.95, row.coverage(), 0.021);
  }

  @Test
  void theVarianceSavedIsWhatTheCovariateExplains() {
    Rows rows = new Rows(400);
    Study study =
        rows.study(Covariates.ofColumns(new double[][] {rows.numbers(Math::sin)}), row -> row % 2)
            .withOutcome(Outcome.of("y", rows.numbers(row -> Math.sin(row) + Math.cos(row))));
    AaResult.Row row =
        first(AaTest.of(StoredTrial.PLAIN.withLearner(Ancova.withCommonSlopes())), study);
    assertEquals(0.5, row.varianceRatio(), 0.01);
    assertEquals(0.5, row.errorRatio(), 0.15);
  }

  @Test
  void theSeedFixesTheDrawsOnAnyNumberOfThreads() {
    StoredTrial trial = StoredTrial.of("blocks");
    Study study =
        trial
            .study()
            .withOutcome(Outcome.hazardRatio("h", trial.column("time"), trial.column("event")));
    CrossEstimation lasso =
        CrossEstimation.withDefaults().withLearner(Lasso.joint()).withRepeats(1);
    assertEquals(
        AaTest.of(lasso.withThreads(1)).withDraws(10).run(study),
        AaTest.of(lasso.withThreads(3)).withDraws(10).run(study));
    Expected.assertRefused("hazard ratio", () -> TEST.withEffect(1).run(study));
  }

  /** Ward k starts the treatment in period k % 3 + 1. */
  @Test
  void aSteppedWedgesClustersExchangeWholeSequences() {
    Rows rows = new Rows(48);
    int[] arm = rows.codes(row -> row % 4 > row / 4 % 3 ? 1 : 0);
    Study study =
        rows.study(row -> arm[row], rows.numbers(Math::sin))
            .withBlocks(rows.codes(row -> row % 4))
            .withClusters(rows.codes(row -> row / 4));
    int[] donors =
        new Rerandomization(CheckedTrial.of(study.trial(), RowRules.Purpose.ESTIMATE).design())
            .draw(new Rng(1));
    assertArrayEquals(rows.codes(row -> donors[row / 4 * 4] + row % 4), donors);
    assertFalse(Arrays.equals(rows.codes(row -> row), donors));
  }

  @Test
  void anInterruptEndsTheDraws() {
    StoredTrial trial = StoredTrial.of("simple");
    Thread caller = Thread.currentThread();
    AaTest test = AaTest.of(StoredTrial.PLAIN.withProgress(share -> caller.interrupt()));
    assertThrows(
        CancellationException.class, () -> test.run(trial.study().withOutcome(trial.mean("y"))));
    Thread.interrupted();
  }
}
