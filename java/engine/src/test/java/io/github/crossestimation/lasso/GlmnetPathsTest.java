package io.github.crossestimation.lasso;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTable;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Folds;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Paths and cross-validation. The values are from glmnet and cv.glmnet, in paths.R. */
class GlmnetPathsTest {
  /** Both programs stop at a threshold on squared changes, so their slopes differ by its root. */
  private static final Expected EXPECTED = Expected.from("paths").within(1e-6);

  private static final ElasticNet NET =
      ElasticNet.withDefaults().withThreshold(1e-18).withThreads(1);
  private static final ElasticNet BINOMIAL = NET.withFamily(LassoFamily.BINOMIAL);
  private static final StoredTrial TRIAL = StoredTrial.of("three arms");
  private static final StoredTable WIDE = StoredTable.read("data-wide");

  private static Covariates wide() {
    return Covariates.ofColumns(
        IntStream.rangeClosed(1, 60).mapToObj(j -> WIDE.column("x." + j)).toArray(double[][]::new));
  }

  private static void checkPath(String name, ElasticNet net, Covariates x, double[] y) {
    LassoPath path = net.path(x, y);
    DoubleStream steps =
        DoubleStream.of(0.2, 0.5, 0.8)
            .flatMap(
                share -> {
                  int step = (int) Math.ceil(path.size() * share) - 1;
                  return DoubleStream.concat(
                      DoubleStream.of(
                          path.lambda(step), path.devianceRatio(step), path.intercept(step)),
                      Arrays.stream(path.coefficients(step)));
                });
    EXPECTED.check(
        name, DoubleStream.concat(DoubleStream.of(path.size(), path.nullDeviance()), steps));
    assertTrue(path.converged());
  }

  private static void checkCurves(
      String name, ElasticNet given, Covariates x, double[] y, Folds folds) {
    ElasticNet net = given.withLambdaCount(15);
    Prevalidation heldOut = net.prevalidate(x, y, folds);
    for (LassoCrossValidation found : List.of(net.crossValidate(x, y, folds), heldOut.curves())) {
      EXPECTED.check(
          "curves/" + name,
          DoubleStream.concat(
              DoubleStream.of(found.minStep(), found.oneStandardErrorStep()),
              Stream.concat(found.errors().stream(), found.standardErrors().stream())
                  .mapToDouble(Double::doubleValue)));
    }
    EXPECTED.check("held out/" + name, Arrays.copyOf(heldOut.predictions(4), 10));
  }

  @Test
  void eachOptionMeansWhatItDoesInGlmnet() {
    Covariates x = TRIAL.allCovariates();
    double[] y = TRIAL.column("y");
    checkPath("lasso", NET, x, y);
    checkPath("ridge", NET.withAlpha(0), x, y);
    checkPath("elastic net", NET.withAlpha(0.3).withLambdaCount(20).withLambdaMinRatio(0.02), x, y);
    checkPath("raw", NET.withStandardize(false), x, y);
    checkPath("no intercept", NET.withIntercept(false), x, TRIAL.byRow(row -> y[row] - 6));
    checkPath(
        "weights and offset",
        NET.withWeights(TRIAL.column("weight")).withOffset(TRIAL.column("took")),
        x,
        y);
    checkPath("penalty factors", NET.withPenaltyFactors(new double[] {2, 0, 0.5, 1}), x, y);
    checkPath("given lambdas", NET.withLambdas(0.01, 0.5, 0.1, 0.001, 0.02), x, y);
  }

  @Test
  void wideDataHasGlmnetsPaths() {
    checkPath("wide", NET, wide(), WIDE.column("y"));
    checkPath("wide elastic net", NET.withAlpha(0.5).withLambdaCount(30), wide(), WIDE.column("y"));
  }

  @Test
  void aBinomialOutcomeHasGlmnetsPaths() {
    double[] offset = Arrays.stream(TRIAL.column("took")).map(took -> 0.3 * took).toArray();
    checkPath("binomial", BINOMIAL, TRIAL.allCovariates(), TRIAL.column("bought"));
    checkPath(
        "binomial with options",
        BINOMIAL
            .withAlpha(0.5)
            .withWeights(TRIAL.column("weight"))
            .withOffset(offset)
            .withLambdaCount(30),
        TRIAL.allCovariates(),
        TRIAL.column("bought"));
  }

  @Test
  void crossValidationHasCvGlmnetsCurvesAndChoices() {
    Covariates x = TRIAL.allCovariates();
    double[] y = TRIAL.column("y");
    checkCurves("squared", NET, x, y, TRIAL.folds());
    checkCurves(
        "weighted", NET.withWeights(TRIAL.column("weight")).withAlpha(0.5), x, y, TRIAL.folds());
    checkCurves("absolute", NET.withMeasure(LassoMeasure.MAE), x, y, TRIAL.folds());
    checkCurves(
        "wide",
        NET,
        wide(),
        WIDE.column("y"),
        Folds.of(IntStream.rangeClosed(1, 45).map(row -> row % 5).toArray()));
  }

  @ParameterizedTest
  @EnumSource
  void eachMeasureOfABinomialFitIsCvGlmnets(LassoMeasure measure) {
    checkCurves(
        measure.name(),
        BINOMIAL.withMeasure(measure),
        TRIAL.allCovariates(),
        TRIAL.column("bought"),
        TRIAL.folds());
  }

  @Test
  void aPredictionIsTheInterceptPlusTheSlopesTerms() {
    double[] step = Arrays.copyOfRange(EXPECTED.values("given lambdas"), 11, 16);
    LassoPath path = NET.withLambdas(0.02).path(TRIAL.allCovariates(), TRIAL.column("y"));
    assertEquals(
        step[0] + step[1] + 2 * step[2] - step[4],
        path.predict(0, new double[] {1, 2, 0, -1}),
        1e-6);
  }
}
