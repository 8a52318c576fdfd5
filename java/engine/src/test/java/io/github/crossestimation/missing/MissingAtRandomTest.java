package io.github.crossestimation.missing;

import static io.github.crossestimation.Expected.assertSays;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.learn.CrossFitted;
import io.github.crossestimation.learn.LeastSquares;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Models whose folds are random, in a trial where the treated who would do best are often lost. The
 * reference is the analysis of the same rows with nothing missing.
 */
class MissingAtRandomTest {
  private static final int ROWS = 1600;
  private static final int[] ARM = IntStream.range(0, ROWS).map(row -> row % 2).toArray();
  private static final CrossEstimation OLS =
      PLAIN.withLearner(LeastSquares.separate()).withFolds(3).withRepeats(1);

  private final Random random = new Random(1);
  private final double[] x = random.doubles(ROWS, -2, 2).toArray();
  private final double[] y =
      byRow(row -> x[row] + ARM[row] * (0.5 + x[row] / 2) + random.nextGaussian() / 2);
  private final double[] seen =
      byRow(
          row ->
              random.nextDouble() < ARM[row] / (1 + Math.exp(0.5 - x[row])) ? Double.NaN : y[row]);
  private final Study study = Study.of(Covariates.ofColumns(new double[][] {x}), ARM);

  private static double[] byRow(IntToDoubleFunction value) {
    return IntStream.range(0, ROWS).mapToDouble(value).toArray();
  }

  private static Effect last(CrossEstimation estimator, Study study) {
    List<EffectTable.Row> rows = estimator.analyse(study).effects().rows();
    return rows.get(rows.size() - 1).effect();
  }

  private static void assertMended(Effect full, Effect completeCases, Effect modelled) {
    assertEquals(full.estimate(), modelled.estimate(), 2 * modelled.standardError());
    assertTrue(Math.abs(full.estimate() - completeCases.estimate()) > 3 * modelled.standardError());
  }

  @ParameterizedTest
  @ValueSource(strings = {"mean", "quantile", "win probability"})
  void modellingRemovesTheBiasOfTheCompleteCases(String kind) {
    Function<double[], Study> of =
        values ->
            study.withOutcome(
                switch (kind) {
                  case "mean" -> Outcome.of("y", values);
                  case "quantile" -> Outcome.quantile("y", values, 0.5);
                  default -> Outcome.winProbability("y", values);
                });
    assertMended(
        last(OLS, of.apply(y)),
        last(PLAIN, of.apply(seen)),
        last(OLS, of.apply(seen).withMissingModelled()));
  }

  @Test
  void thePropensityAloneIsEnoughAndASubgroupHasItsOwn() {
    Study grouped =
        study.withSubgroups(
            Factor.of("g", IntStream.range(0, ROWS).map(row -> row % 10 < 2 ? 0 : 1).toArray()));
    Study holed = grouped.withOutcome(Outcome.of("y", seen));
    assertMended(
        last(OLS, grouped.withOutcome(Outcome.of("y", y))),
        last(PLAIN, holed),
        last(
            OLS.withLearner(CrossFitted.of((rows, values, asked) -> new double[asked.length])),
            holed.withMissingModelled()));
  }

  @Test
  void dropoutSeesManyCovariatesThroughTheLasso() {
    Covariates many =
        Covariates.ofColumns(
            IntStream.range(0, 80)
                .mapToObj(j -> j == 70 ? x : random.doubles(ROWS).toArray())
                .toArray(double[][]::new));
    Study first =
        Study.of(many, ARM).withOutcome(Outcome.of("first", random.doubles(ROWS).toArray()));
    Study holed = first.withOutcome(Outcome.of("y", seen));
    Findings found = PLAIN.withRepeats(2).analyse(holed.withDropoutModelled());
    assertSays("lasso", found.notes());
    assertEquals(
        last(PLAIN, first.withOutcome(Outcome.of("y", y))).estimate(),
        found.effects().rows().get(1).effect().estimate(),
        0.06);
  }

  /** Of the first arm a half is seen, so no propensity there may be under 1 / 40. */
  @Test
  void noRowWeighsOverTwentyTimesItsArmsAverage() {
    Design design =
        Experiment.of(Covariates.none(8), new double[8], new int[] {0, 0, 0, 0, 1, 1, 1, 1})
            .design();
    boolean[] flags = {true, false, true, false, true, true, true, true};
    ResponsePropensity model =
        new ResponsePropensity(design, flags, (arm, rows) -> new double[] {0.01, 0.025, 0.03, 0.9});
    assertArrayEquals(
        new double[] {0.025, 0.025, 0.03, 0.9, 0.05, 0.05, 0.05, 0.9}, model.propensities, 1e-15);
    assertSays("In 4 rows", model.warnings());
  }
}
