package io.github.crossestimation.missing;

import static java.lang.Double.NaN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Designs;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One arm's pseudo-outcomes, in cases whose weights and predictions have closed forms. */
class SequentialAipwTest {
  private static SequentialAipw model(List<double[]> visits, double[]... baseline) {
    int rows = visits.get(0).length;
    return new SequentialAipw(
        visits,
        Arrays.stream(baseline).map(double[]::clone).toList(),
        Designs.oneArm(rows),
        new Rows(rows).codes(row -> row),
        false);
  }

  /**
   * With a model for each group, a row is its group's mean plus its residual over the share seen.
   */
  private static double[] byGroup(double[] values, IntUnaryOperator group) {
    return new Rows(values.length)
        .numbers(
            row -> {
              double[] all =
                  IntStream.range(0, values.length)
                      .filter(k -> group.applyAsInt(k) == group.applyAsInt(row))
                      .mapToDouble(k -> values[k])
                      .toArray();
              double[] seen = Arrays.stream(all).filter(Double::isFinite).toArray();
              double mean = Arrays.stream(seen).average().orElseThrow();
              return Double.isNaN(values[row])
                  ? mean
                  : mean + (values[row] - mean) * all.length / seen.length;
            });
  }

  @Test
  void aBinaryFirstVisitStratifiesTheSecond() {
    Rows rows = new Rows(40);
    double[] first = rows.numbers(row -> row % 2);
    double[] second =
        rows.numbers(row -> row < (row % 2 == 0 ? 4 : 20) ? NaN : Math.sin(row) + row % 2);
    SequentialAipw model = model(List.of(first, second));
    assertArrayEquals(first, model.at(0).values());
    assertArrayEquals(byGroup(second, row -> row % 2), model.at(1).values(), 1e-12);
    assertEquals(0, model.at(1).bounded());
    assertFalse(model.at(1).cut());
  }

  @Test
  void aColumnNeedsFourRowsThatStayedAndTheLatestVisitComesFirst() {
    Rows rows = new Rows(10);
    double[] first = rows.numbers(row -> row % 2);
    double[] x = rows.numbers(Math::cos);
    IntFunction<double[]> second = stayed -> rows.numbers(row -> row < stayed ? row * row : NaN);
    assertArrayEquals(
        byGroup(second.apply(3), row -> 0),
        model(List.of(first, second.apply(3)), x).at(1).values(),
        1e-12);
    for (int stayed : new int[] {4, 7}) {
      SequentialAipw.PseudoOutcomes found = model(List.of(first, second.apply(stayed)), x).at(1);
      assertArrayEquals(byGroup(second.apply(stayed), row -> row % 2), found.values(), 1e-12);
      assertTrue(found.cut());
    }
    assertFalse(model(List.of(first, second.apply(8)), x).at(1).cut());
  }

  @Test
  void aColumnThatVariesOnlyByRoundingTakesNoPlace() {
    Rows rows = new Rows(8);
    double[] y = rows.numbers(row -> row < 6 ? row * row : NaN);
    double[] rounding = rows.numbers(row -> row % 3 == 0 ? -0.3 : -0.1 - 0.2);
    SequentialAipw.PseudoOutcomes found =
        model(List.of(y), rounding, new double[8], rows.numbers(row -> 1e9 + row % 2)).at(0);
    assertArrayEquals(byGroup(y, row -> row % 2), found.values(), 1e-10);
    assertFalse(found.cut());
  }

  /** Equal weights that are calibrated to x are those of the regression estimator of a mean. */
  @ParameterizedTest
  @CsvSource({"4, true", "5, false", "15, false", "16, true"})
  void stayingIsModelledOnlyWhereFiveRowsLeaveAndFiveStay(int stayed, boolean equalChances) {
    Rows rows = new Rows(20);
    double[] y = rows.numbers(row -> row < stayed ? row * row : NaN);
    double centre = (stayed - 1) / 2.0;
    double squares = stayed * (stayed * stayed - 1) / 12.0;
    // The least-squares line of the squares of 0 to n - 1 is (n - 1) (x - (n - 2) / 6).
    double[] line = rows.numbers(row -> (stayed - 1) * (row - (stayed - 2) / 6.0));
    double[] expected =
        rows.numbers(
            row ->
                row < stayed
                    ? line[row]
                        + 20
                            * (1.0 / stayed + (9.5 - centre) * (row - centre) / squares)
                            * (y[row] - line[row])
                    : line[row]);
    double[] found = model(List.of(y), rows.numbers(row -> row)).at(0).values();
    assertEquals(
        equalChances,
        IntStream.range(0, 20).allMatch(row -> Math.abs(found[row] - expected[row]) < 1e-9));
    assertEquals(line[19], found[19], 1e-9);
  }

  @Test
  void aRowThatReturnsIsGoneForTheVisitItMissedAndHasItsPredictionForTheNext() {
    Rows rows = new Rows(24);
    double[] x = rows.numbers(row -> row % 2);
    double[] first = rows.numbers(row -> row == 0 ? NaN : row % 2 * 3 + Math.sin(row));
    double[] second = rows.numbers(row -> row > 20 ? NaN : Math.cos(row));
    SequentialAipw holed = model(List.of(first, second), x);
    double[] filled = first.clone();
    filled[0] = IntStream.range(1, 12).mapToDouble(k -> first[2 * k]).average().orElseThrow();
    assertArrayEquals(byGroup(first, row -> row % 2), holed.at(0).values(), 1e-12);
    assertArrayEquals(
        model(List.of(filled, second), x).at(1).values(), holed.at(1).values(), 1e-12);
  }

  /** One of 100 rows stays in one group, against a bound near 1 / 25. The other group keeps 90%. */
  @Test
  void theRowsWhoseChanceIsUnderATwentiethOfTheShareAreCounted() {
    Rows rows = new Rows(1000);
    double[] y =
        rows.numbers(
            row -> row % 10 == 0 && row > 0 ? NaN : row > 0 && row < 100 ? NaN : Math.sin(row));
    double[] x = rows.numbers(row -> row < 100 ? 1 : 0);
    SequentialAipw model = model(List.of(y, y), x);
    assertEquals(100, model.at(0).bounded());
    assertEquals(100, model.at(1).bounded());
  }
}
