package io.github.crossestimation;

import static io.github.crossestimation.Expected.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.lasso.LambdaChoice;
import io.github.crossestimation.learn.Forest;
import io.github.crossestimation.learn.Lasso;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The paper's own estimators. The values are from glmnet and randomForest, in learners.R. */
class ClassicEstimatorTest {
  private static final Expected EXPECTED = Expected.from("learners");
  private static final StoredTrial TRIAL = StoredTrial.of("simple");
  private static final ClassicEstimator CLASSIC = ClassicEstimator.withDefaults().withThreads(1);

  private static double[] figuresOf(ClassicEstimate found) {
    return new double[] {found.tau(), found.variance(), found.low(), found.high()};
  }

  /** A threshold of 1e-14 on squared changes leaves glmnet's slopes within about 1e-7 of exact. */
  @Test
  void theLassoPoolsItsFoldsEquallyAndHasANormalInterval() {
    Lasso joint =
        Lasso.joint()
            .withStandardize(false)
            .withThreshold(1e-14)
            .withLambdaChoice(LambdaChoice.ONE_STANDARD_ERROR);
    EXPECTED
        .within(1e-7)
        .check(
            "classic/joint", figuresOf(CLASSIC.lasso(TRIAL.experiment("y"), joint, TRIAL.folds())));
    Lasso separate = Lasso.separate().withStandardize(false).withThreshold(1e-14).withAlpha(0.5);
    EXPECTED
        .within(1e-7)
        .check(
            "classic/separate",
            figuresOf(
                CLASSIC
                    .withConfidenceLevel(0.99)
                    .lasso(TRIAL.experiment("y"), separate, TRIAL.folds())));
  }

  @Test
  void unadjustedItIsTheDifferenceInMeans() {
    EXPECTED.check("classic/unadjusted", figuresOf(CLASSIC.unadjusted(TRIAL.experiment("y"))));
  }

  /** The two programs draw different trees, so they agree only to a tenth of a standard error. */
  @Test
  void theForestAdjustsAsRandomForestsOutOfBagPredictionsDo() {
    double[] peer = EXPECTED.values("classic/forest");
    double[] done = {0};
    ClassicEstimate found =
        CLASSIC
            .withProgress(share -> done[0] = share)
            .forest(TRIAL.experiment("y"), Forest.withDefaults(), 1);
    assertEquals(peer[0], found.tau(), 0.1 * Math.sqrt(peer[1]));
    assertEquals(1, found.variance() / peer[1], 0.03);
    assertTrue(done[0] > 0.5);
  }

  @Test
  void otherDesignsAndFoldsThatLackAnArmAreRefused() {
    Experiment experiment = TRIAL.experiment("y");
    assertRefused(
        "two arms", () -> CLASSIC.unadjusted(StoredTrial.of("three arms").experiment("y")));
    assertRefused(
        "no blocks", () -> CLASSIC.unadjusted(experiment.withBlocks(TRIAL.codes("site"))));
    assertRefused(
        "no blocks", () -> CLASSIC.unadjusted(experiment.withClusters(TRIAL.codes("cluster"))));
    assertRefused(
        "fold",
        () ->
            CLASSIC.lasso(
                experiment,
                Lasso.joint(),
                Folds.of(IntStream.range(0, TRIAL.rows()).map(row -> row / 3).toArray())));
  }
}
