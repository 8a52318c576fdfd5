package io.github.crossestimation.missing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The small models of dropout, against the textbook line and the equations of the optimum. */
class SmallRegressionTest {
  /** The cross-products of so many rows are summed in three pieces. */
  private static final Rows ROWS = new Rows(2100);

  private final Random random = new Random(1);
  private final double[] x = ROWS.numbers(row -> 0.5 + random.nextGaussian());
  private final double[] z = ROWS.numbers(row -> x[row] / 2 + random.nextGaussian());
  private final double[] weights = ROWS.numbers(row -> row % 4 * random.nextDouble());

  private double total(IntToDoubleFunction value) {
    return Arrays.stream(ROWS.numbers(row -> weights[row] * value.applyAsDouble(row))).sum();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 300})
  void oneColumnGivesTheWeightedLineWhoseSlopeAloneIsPenalized(double ridge) {
    double meanX = total(row -> x[row]) / total(row -> 1);
    double meanZ = total(row -> z[row]) / total(row -> 1);
    double slope =
        total(row -> (x[row] - meanX) * z[row])
            / (total(row -> Math.pow(x[row] - meanX, 2)) + ridge);
    assertArrayEquals(
        ROWS.numbers(row -> meanZ + slope * (x[row] - meanX)),
        new SmallRegression(List.of(x), weights, ridge).predict(z),
        1e-11);
  }

  @Test
  void aDependentColumnIsLeftOutAndTheNextIsKept() {
    double[] plane = ROWS.numbers(row -> 3 + 2 * x[row] - z[row]);
    List<double[]> columns = List.of(x, ROWS.numbers(row -> 1 - 2 * x[row]), z);
    assertArrayEquals(plane, new SmallRegression(columns, weights, 0).predict(plane), 1e-11);
  }

  @Test
  void aConstantIsPredictedExactlyWhateverTheRowsOfNoWeightHold() {
    double[] values = ROWS.numbers(row -> weights[row] > 0 ? 0.1 : 1e9);
    assertArrayEquals(
        ROWS.numbers(row -> 0.1), new SmallRegression(List.of(x, z), weights, 0).predict(values));
  }

  /** The slopes are read from the logits. With a standard normal prior, each equals its score. */
  @ParameterizedTest
  @CsvSource({"0, 1", "3, 0.5", "-2, 4", "0, 1000"})
  void theLogisticFitSolvesThePenalizedScoreEquations(double intercept, double steepness) {
    x[0] = z[0] = z[1] = x[2] = 0;
    x[1] = z[2] = 0.1;
    double[] stayed =
        ROWS.numbers(
            row ->
                random.nextDouble()
                        < 1 / (1 + Math.exp(-intercept - steepness * (x[row] - z[row] / 2)))
                    ? 1
                    : 0);
    double[] chances =
        SmallRegression.logistic(
            List.of(x, z), weights, ROWS.numbers(row -> weights[row] * stayed[row]));
    double[] logits = ROWS.numbers(row -> Math.log(chances[row] / (1 - chances[row])));
    List<double[]> columns = List.of(ROWS.numbers(row -> 1), x, z);
    for (int j = 0; j < 3; j++) {
      double[] column = columns.get(j);
      double information =
          total(row -> chances[row] * (1 - chances[row]) * column[row] * column[row]);
      // The fit ends within 0.001 standard errors of its optimum, by a curvature that may be stale.
      assertEquals(
          (logits[j] - logits[0]) / 0.1,
          total(row -> column[row] * (stayed[row] - chances[row])),
          2e-3 * Math.sqrt(information + 1));
    }
  }

  @Test
  void withNoColumnsEveryRowHasTheWeightedShare() {
    assertArrayEquals(
        new double[] {0.25, 0.25, 0.25},
        SmallRegression.logistic(List.of(), new double[] {1, 2, 5}, new double[] {0, 2, 0}),
        1e-15);
  }
}
