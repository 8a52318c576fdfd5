package io.github.crossestimation.lasso;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Folds;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BinomialPathTest {
  private static final ElasticNet BINOMIAL =
      ElasticNet.withDefaults().withFamily(LassoFamily.BINOMIAL);
  private static final Covariates GROUP =
      Covariates.ofColumns(new double[][] {{0, 0, 0, 0, 1, 1, 1, 1}});

  private static double chance(double logOdds) {
    return 1 / (1 + Math.exp(-logOdds));
  }

  @Example
  void withoutAPenaltyTwoGroupsGiveTheirLogOdds() {
    double[] y = {1, 0, 0, 0, 1, 1, 1, 0};
    LassoPath path = BINOMIAL.withLambdas(0).withThreshold(1e-20).path(GROUP, y);
    assertEquals(-Math.log(3), path.intercept(0), 1e-8);
    assertEquals(Math.log(9), path.coefficients(0)[0], 1e-8);
    assertEquals(16 * Math.log(2), path.nullDeviance(), 1e-10);
    double deviance = -4 * (Math.log(0.25) + 3 * Math.log(0.75));
    assertEquals(1 - deviance / path.nullDeviance(), path.devianceRatio(0), 1e-9);
  }

  @Property(tries = 100, seed = "1")
  void everyStepMeetsTheOptimalityConditions(@ForAll long seed) {
    LogisticProblem d = new LogisticProblem(seed);
    LassoPath path = d.net().withLambdaCount(8).withLambdaMinRatio(0.02).path(d.covariates(), d.y);
    assertTrue(path.converged());
    double meanPenalty = Arrays.stream(d.penalties).average().orElseThrow();
    for (int step = 1; step < path.size(); step++) {
      double[] residuals = new double[d.y.length];
      for (int i = 0; i < residuals.length; i++) {
        residuals[i] = d.y[i] - chance(d.logOdds(path, step, i));
      }
      assertEquals(0, d.intercept ? d.mean(i -> residuals[i]) : path.intercept(step), 1e-7);
      double[] beta = path.coefficients(step);
      for (int j = 0; j < beta.length; j++) {
        double[] x = d.x[j];
        double mean = d.mean(i -> x[i]);
        double scale = d.standardize ? Math.sqrt(d.mean(i -> (x[i] - mean) * (x[i] - mean))) : 1;
        double penalty = path.lambda(step) * d.penalties[j] / meanPenalty;
        double slope =
            d.mean(i -> x[i] * residuals[i]) / scale - penalty * (1 - d.alpha) * beta[j] * scale;
        double breach =
            beta[j] == 0
                ? Math.abs(slope) - d.alpha * penalty
                : Math.abs(slope - Math.copySign(d.alpha * penalty, beta[j]));
        assertTrue(breach < 1e-7, "column " + j + " is off by " + breach);
      }
    }
  }

  @Property(tries = 20, seed = "2")
  void heldOutPredictionsAreThoseOfFitsThatGiveTheFoldNoWeight(@ForAll long seed) {
    LogisticProblem d = new LogisticProblem(seed);
    Folds folds = Folds.of(IntStream.range(0, d.y.length).map(i -> i % 3).toArray());
    for (LassoFamily family : LassoFamily.values()) {
      ElasticNet net = d.net().withFamily(family).withLambdas(0.2, 0.05);
      Prevalidation kept = net.withThreads(1).prevalidate(d.covariates(), d.y, folds);
      double[] weights = d.weights.clone();
      Arrays.setAll(weights, i -> i % 3 == 1 ? 0 : weights[i]);
      LassoPath without = net.withWeights(weights).path(d.covariates(), d.y);
      for (int i = 1; i < weights.length; i += 3) {
        assertEquals(d.logOdds(without, 1, i), kept.predictions(1)[i], 1e-5);
      }
      assertArrayEquals(
          kept.predictions(1),
          net.withThreads(3).prevalidate(d.covariates(), d.y, folds).predictions(1));
      LassoCrossValidation plain = net.crossValidate(d.covariates(), d.y, folds);
      assertEquals(plain.errors().get(1), kept.curves().errors().get(1), 1e-9);
      assertEquals(plain.standardErrors().get(1), kept.curves().standardErrors().get(1), 1e-9);
    }
  }

  @Example
  void separationEndsAtFiniteCoefficients() {
    double[] ramp = IntStream.range(0, 20).asDoubleStream().toArray();
    double[] above = Arrays.stream(ramp).map(x -> x < 10 ? 0 : 1).toArray();
    ElasticNet brief = BINOMIAL.withMaxPasses(2000);
    LassoPath complete =
        brief.withLambdas(0).path(Covariates.ofColumns(new double[][] {ramp}), above);
    assertTrue(complete.converged() && complete.devianceRatio(0) > 0.999);
    assertTrue(complete.coefficients(0)[0] < 100);

    // No row of an unpenalized group has an event, whether it is the group of 1s or of 0s.
    double[] y = Arrays.stream(ramp).map(x -> x >= 5 && (x % 3 == 0 || x > 16) ? 1 : 0).toArray();
    for (int group = 0; group < 2; group++) {
      double[] indicator = new double[20];
      Arrays.fill(indicator, group == 0 ? 5 : 0, group == 0 ? 20 : 5, 1);
      LassoPath path =
          brief
              .withPenaltyFactors(new double[] {0, 1})
              .path(Covariates.ofColumns(new double[][] {indicator, ramp}), y);
      assertTrue(path.converged() && path.size() > 5);
      assertEquals(20, Math.abs(path.coefficients(path.size() - 1)[0]), 10);
    }
  }

  @Example
  void ridgeUsesEveryColumnHoweverLittleItGains() {
    Random random = new Random(1);
    double[][] x = new double[400][];
    Arrays.setAll(x, j -> random.doubles(600).toArray());
    double[] y = Arrays.stream(x[0]).map(Math::rint).toArray();
    LassoPath path = BINOMIAL.withAlpha(0).withLambdas(1e5, 1e4).path(Covariates.ofColumns(x), y);
    assertEquals(400, Arrays.stream(path.coefficients(0)).filter(beta -> beta != 0).count());
  }

  @Example
  void eachMeasureIsTheOneWorkedByHand() {
    double[] y = {0, 1, 0, 1};
    double[] weights = {1, 1, 2, 4};
    double[] logOdds = {-Math.log(3), Math.log(3), Math.log(3), Math.log(3)};
    double[] expected = {
      -2 * (6 * Math.log(0.75) + 2 * Math.log(0.25)) / 8,
      2 * (6 / 16.0 + 2 * 9 / 16.0) / 8,
      2 * (6 / 4.0 + 2 * 3 / 4.0) / 8,
      2 / 8.0,
      -(5 * 1 + 5 * 2 / 2.0) / (5 * 3)
    };
    assertArrayEquals(
        expected,
        Arrays.stream(LassoMeasure.values())
            .mapToDouble(m -> FoldLoss.of(m, LassoFamily.BINOMIAL, y, weights, logOdds).sum() / 8)
            .toArray(),
        1e-12);
  }

  @Example
  void outcomesThatCannotBeFittedAreRefusedByCause() {
    Folds folds = Folds.of(new int[] {1, 2, 1, 2, 1, 2, 1, 2});
    double[] inOneFold = {1, 0, 0, 0, 1, 0, 0, 0};
    assertRefused("from 0 to 1", () -> BINOMIAL.path(GROUP, new double[] {2, 0, 0, 0, 1, 1, 1, 0}));
    assertRefused("single class", () -> BINOMIAL.path(GROUP, new double[8]));
    assertRefused("same fold", () -> BINOMIAL.crossValidate(GROUP, inOneFold, folds));
    ElasticNet byArea = ElasticNet.withDefaults().withMeasure(LassoMeasure.AUC);
    assertRefused("binomial family", () -> byArea.crossValidate(GROUP, inOneFold, folds));
    Folds single = Folds.of(IntStream.range(0, 8).toArray());
    assertRefused(
        "both classes",
        () -> byArea.withFamily(LassoFamily.BINOMIAL).crossValidate(GROUP, inOneFold, single));
  }

  private static void assertRefused(String cause, Runnable fit) {
    String message = assertThrows(IllegalArgumentException.class, fit::run).toString();
    assertTrue(message.contains(cause), message);
  }
}
