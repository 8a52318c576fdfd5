package io.github.crossestimation.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.learn.LeastSquares;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ManyLevelsTest {
  /** Only a factor that comes last is solved by conjugate gradients, and order changes no fit. */
  @Test
  void conjugateGradientsGiveTheCholeskyFactorsFit() {
    Rows rows = new Rows(4800);
    Random random = new Random(1);
    double[] x = rows.numbers(row -> Math.sin(Math.floorDiv(row, 40)) + random.nextGaussian());
    Outcome y =
        Outcome.of(
            "y",
            rows.numbers(row -> x[row] + Math.cos(Math.floorDiv(row, 40)) + random.nextGaussian()));
    String[] sites = rows.labels(row -> row / 40);
    CrossEstimation estimator =
        CrossEstimation.withDefaults().withLearner(LeastSquares.separate()).withRepeats(1);
    Covariates none = Covariates.none(4800);
    Effect last =
        Rows.first(
            estimator.analyse(
                rows.study(none.withNumbers("x", x).withCategories("site", sites), row -> row % 2)
                    .withOutcome(y)));
    Effect first =
        Rows.first(
            estimator.analyse(
                rows.study(none.withCategories("site", sites).withNumbers("x", x), row -> row % 2)
                    .withOutcome(y)));
    assertEquals(first.estimate(), last.estimate(), 1e-11);
    assertEquals(first.standardError(), last.standardError(), 1e-11);
  }
}
