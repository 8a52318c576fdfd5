package io.github.crossestimation.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.products.Centring;
import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.FoldedRegression;
import io.github.crossestimation.products.TrainingSet;
import io.github.crossestimation.run.KernelUse;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SolverPropertiesTest {

  /**
   * Every route, with each kernel, and once more with descent forced, for good or for a few sweeps.
   */
  private record Way(TrainingSet training, PathWalker walker) {
    static List<Way> all(RandomProblem problem) {
      List<Way> ways = new ArrayList<>();
      for (FoldedRegression.Route route : FoldedRegression.Route.values()) {
        for (KernelUse.Wish kernel : List.of(KernelUse.Wish.JAVA, KernelUse.Wish.JBLAS)) {
          TrainingSet training = problem.training(route, kernel);
          ways.add(new Way(training, new PathWalker(training, problem.settings)));
        }
        for (double sweeps : new double[] {4, Double.POSITIVE_INFINITY}) {
          TrainingSet training = problem.training(route, KernelUse.Wish.JAVA);
          MethodChoice choice = new AlwaysDescent(training, problem.settings, sweeps);
          ways.add(new Way(training, new PathWalker(training, problem.settings, choice)));
        }
      }
      return ways;
    }
  }

  @Property(tries = 150, seed = "1")
  void everyRouteMeetsTheOptimalityConditions(@ForAll long seed) {
    RandomProblem problem = new RandomProblem(seed);
    for (Way way : Way.all(problem)) {
      way.walker().advance();
      for (int step = 1; way.walker().advance(); step++) {
        assertTrue(way.walker().converged());
        if (step % 3 == 2) {
          assertOptimal(problem, way.walker().coefficients(), way.walker().grid()[step]);
        }
      }
    }
  }

  @Property(tries = 150, seed = "2")
  void everyRouteAndKernelGivesTheSameFitAndLoss(@ForAll long seed) {
    RandomProblem problem = new RandomProblem(seed);
    List<Way> ways = Way.all(problem);
    PathWalker first = ways.get(0).walker();
    while (first.advance()) {
      double[] expected = problem.residuals(first.coefficients());
      for (Way way : ways.subList(1, ways.size())) {
        assertTrue(way.walker().advance());
        assertEquals(first.grid()[0], way.walker().grid()[0], 1e-9 * first.grid()[0]);
        assertEquals(first.explained(), way.walker().explained(), 1e-7);
        // Coefficients of duplicated columns are not unique, but fitted values are.
        double[] gap = problem.residuals(way.walker().coefficients());
        double loss = problem.meanProduct(gap, gap, false);
        FoldedRegression.Loss found = way.training().heldOutLoss(way.walker().coefficients());
        assertEquals(loss, found.sum() / found.weight(), 1e-9 * loss);
        Vectors.add(gap, -1, expected, 0, gap.length);
        assertEquals(0, problem.meanProduct(gap, gap, true), 1e-12);
      }
    }
  }

  /** The conditions of the objective in ElasticNet's documentation, from the rows themselves. */
  private static void assertOptimal(RandomProblem problem, Coefficients solution, double lambda) {
    int features = (problem.columns.size() - 1) * problem.terms.patterns();
    double[] beta = solution.toArray(features);
    double[] residuals = problem.residuals(solution);
    double[] y = problem.residuals(Coefficients.ZERO);
    double outcomeScale = Math.sqrt(problem.meanProduct(y, y, true));
    double[] factors =
        Objects.requireNonNullElse(
            problem.settings.penaltyFactors(), PlainArrays.filled(features, 1));
    double alpha = problem.settings.alpha();
    for (int f = 0; f < features; f++) {
      double[] spread =
          problem.feature(
              f, problem.centring == Centring.NONE ? Centring.ACROSS_FOLDS : problem.centring);
      double deviation = Math.sqrt(problem.meanProduct(spread, spread, true));
      if (deviation < 1e-12) {
        assertEquals(0, beta[f]);
        continue;
      }
      double scale = problem.settings.standardize() ? deviation : 1;
      double penalty = lambda * factors[f] / Descriptives.mean(factors);
      double slope =
          problem.meanProduct(problem.feature(f, problem.centring), residuals, true) / scale
              - penalty * (1 - alpha) * beta[f] * scale / outcomeScale;
      double breach =
          beta[f] == 0
              ? Math.abs(slope) - alpha * penalty
              : Math.abs(slope - Math.copySign(alpha * penalty, beta[f]));
      assertTrue(breach < 1e-7 * outcomeScale, "feature " + f + " is off by " + breach);
    }
  }
}
