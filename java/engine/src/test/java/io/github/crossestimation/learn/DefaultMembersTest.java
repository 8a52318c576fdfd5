package io.github.crossestimation.learn;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the default leaves of the variance, on data that one of its rules is for. */
class DefaultMembersTest {
  private static final CrossEstimation DEFAULT = CrossEstimation.withDefaults().withRepeats(1);

  private static double variance(CrossEstimation estimator, Study study) {
    return Math.pow(Rows.first(estimator.analyse(study)).standardError(), 2);
  }

  private static Study onBaseline(double[] before, double[] after) {
    Covariates covariates = Covariates.none(before.length).withNumbers("before", before);
    return new Rows(before.length)
        .study(covariates, row -> row % 2)
        .withOutcome(Outcome.of("y", after));
  }

  @Test
  void aStraightLineIsFollowedThroughALongTail() {
    Random random = new Random(1);
    Rows rows = new Rows(200);
    double ours = 0;
    double ofLeastSquares = 0;
    for (int draw = 0; draw < 10; draw++) {
      double[] before = rows.numbers(row -> Math.exp(2 * random.nextGaussian()));
      Study study =
          onBaseline(
              before, rows.numbers(row -> before[row] * Math.exp(0.1 * random.nextGaussian())));
      ours += variance(DEFAULT, study);
      ofLeastSquares += variance(DEFAULT.withLearner(LeastSquares.separate()), study);
    }
    assertTrue(ours < 1.2 * ofLeastSquares, ours + " against " + ofLeastSquares);
  }

  @Test
  void aMistypedValueCostsNoMoreThanAMissingOne() {
    Random random = new Random(2);
    Rows rows = new Rows(80);
    double[] x = rows.numbers(row -> 50 + 10 * random.nextGaussian());
    double[] y = rows.numbers(row -> x[row] / 10 + 0.6 * random.nextGaussian());
    double missing =
        variance(DEFAULT, onBaseline(rows.numbers(row -> row == 0 ? Double.NaN : x[row]), y));
    double mistyped =
        variance(DEFAULT, onBaseline(rows.numbers(row -> row == 0 ? 9999 : x[row]), y));
    assertEquals(1, mistyped / missing, 0.05);
  }

  /** With visits, one covariate differs between a unit's rows. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aUnitOnSeveralRowsIsNotLearntByHeart(boolean withVisit) {
    Random random = new Random(3);
    double[][] units = new double[6][];
    Arrays.setAll(units, j -> new Rows(100).numbers(row -> random.nextGaussian()));
    Rows rows = new Rows(300);
    Covariates covariates = Covariates.none(300);
    for (int j = 1; j < units.length; j++) {
      double[] own = units[j];
      covariates = covariates.withNumbers("x" + j, rows.numbers(row -> own[row / 3]));
    }
    covariates =
        withVisit ? covariates.withNumbers("visit", rows.numbers(row -> row % 3)) : covariates;
    Study study =
        rows.study(covariates, row -> row / 3 % 2)
            .withOutcome(Outcome.of("y", rows.numbers(row -> units[0][row / 3])));
    double left = variance(DEFAULT, study) / variance(DEFAULT.withLearner(Learner.none()), study);
    assertTrue(left > 0.85, () -> "It left " + left);
  }
}
