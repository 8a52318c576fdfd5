package io.github.crossestimation.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.products.Centring;
import io.github.crossestimation.products.FoldedRegression;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.products.TrainingSet;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DescentTest {
  private static TrainingSet sharingAFactor(int n, int p, double loading) {
    Random random = new Random(1);
    double[] factor = new double[n];
    double[] y = new double[n];
    Arrays.setAll(factor, i -> random.nextGaussian());
    Arrays.setAll(y, i -> 5 * random.nextGaussian());
    List<Column.Numeric> columns = new ArrayList<>();
    for (int j = 0; j < p; j++) {
      double[] x = new double[n];
      double slope = j % 10 == 0 ? random.nextGaussian() : 0;
      Arrays.setAll(x, i -> loading * factor[i] + random.nextGaussian());
      Arrays.setAll(y, i -> y[i] + slope * x[i]);
      columns.add(new Column.Dense(x));
    }
    Parts parts = new Parts(new int[n], 1, new int[n], 1, null);
    Workers workers = Workers.of(1);
    return FoldedRegression.ofRows(columns, y, parts, Centring.ACROSS_FOLDS, workers)
        .without(-1, Terms.ofArm(0, 1), true, null, workers);
  }

  private static PathSettings settings(double alpha, double threshold, int passes) {
    return new PathSettings(alpha, null, 100, Double.NaN, true, null, threshold, passes, false);
  }

  private static boolean descentConverges(TrainingSet training, PathSettings settings) {
    MethodChoice choice = new AlwaysDescent(training, settings, Double.POSITIVE_INFINITY);
    PathWalker walker = new PathWalker(training, settings, choice);
    while (!walker.hasEnded()) {
      walker.advance();
    }
    return walker.converged();
  }

  /** In a fixed order this takes over 10,000 sweeps. */
  @Test
  void aCommonFactorDoesNotStallDescent() {
    assertTrue(descentConverges(sharingAFactor(300, 2000, 1), settings(0.1, 1e-7, 800)));
  }

  /** In shuffled order, which cannot be accelerated, this takes over 10,000 sweeps. */
  @Test
  void aTightThresholdIsReachedByAcceleration() {
    assertTrue(descentConverges(sharingAFactor(200, 1000, 0), settings(0.5, 1e-14, 4000)));
  }

  @Test
  void newtonStepsAreLeftWhenTheyCostMoreAndTakenUpWhenDescentCrawls() {
    MethodChoice choice = new MethodChoice(sharingAFactor(300, 2000, 0), settings(0.5, 1e-7, 1));
    assertTrue(choice.choosesNewton(10, 2, true));
    assertFalse(choice.choosesNewton(1000, 20, true));
    double patience = choice.mostSweeps();
    choice.descended(3);
    assertEquals(patience, choice.mostSweeps());
    choice.descended((int) patience);
    assertTrue(choice.mostSweeps() < patience);
    choice.gaveUp();
    assertTrue(choice.choosesNewton(1000, 20, true));
  }
}
