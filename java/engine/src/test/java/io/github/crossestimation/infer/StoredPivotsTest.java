package io.github.crossestimation.infer;

import static io.github.crossestimation.Expected.assertRefused;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.github.crossestimation.scores.Gradient;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;

/**
 * Saved results hold these names and numbers, so the layouts written out here must never change.
 */
class StoredPivotsTest {
  private static final Wald WALD_ALONE = new Wald(0.4, 0.25, 30);

  private static Pivots.Stored reread(String name, double... numbers) {
    Pivots.Stored stored = Pivots.from(name, numbers);
    assertEquals(name, stored.name());
    assertArrayEquals(numbers, stored.numbers(), 1e-15);
    return stored;
  }

  private static Pivot pivot(Pivots pivots, int arm, int base) {
    return Objects.requireNonNull(pivots.of(Gradient.ofDifference(arm, base), WALD_ALONE));
  }

  @Test
  void aLogRankTestHasSevenNumbersForEachPair() {
    Pivots stored =
        reread(
            "log-rank pairs",
            0,
            1,
            1.5,
            40,
            0.1,
            0.2,
            41,
            0,
            2,
            -2.5,
            50,
            0.3,
            0.4,
            51,
            1,
            2,
            -3.5,
            60,
            -0.7,
            0.6,
            61);
    assertEquals(
        new LogRankTests(
            List.of(
                new LogRankTests.Pair(0, 1, 1.5, 40, new Wald(0.1, 0.2, 41)),
                new LogRankTests.Pair(0, 2, -2.5, 50, new Wald(0.3, 0.4, 51)),
                new LogRankTests.Pair(1, 2, -3.5, 60, new Wald(-0.7, 0.6, 61)))),
        stored);
    assertEquals(3.5, pivot(stored, 1, 2).statistic(0));
    assertEquals(60, pivot(stored, 1, 2).testDf(0));
    assertEquals(30, pivot(stored, 1, 2).testDf(0.1));
    assertEquals(
        new Wald(1.4, 1.2, 61), stored.direct(Gradient.ofDifference(1, 2).times(2), WALD_ALONE));
    assertNull(stored.direct(Gradient.ofDifference(2, 0), WALD_ALONE));
    assertEquals(-5, stored.underNull(2, 0.3, 2));
    Gradient ofThree = new Gradient(new int[] {0, 1, 2}, new double[] {-1, 0.5, 0.5});
    assertNull(stored.of(ofThree, WALD_ALONE));
    assertNull(stored.direct(ofThree, WALD_ALONE));
  }

  @Test
  void anOlderLogRankTestHasItsDegreesOfFreedomAndThenEachArmsStatistic() {
    Pivots stored = Pivots.from("log-rank", new double[] {45, 1.5, -2.5});
    assertEquals(1.5, pivot(stored, 1, 0).statistic(0));
    assertEquals(-2.5, pivot(stored, 2, 0).statistic(0));
    assertEquals(45, pivot(stored, 2, 0).testDf(0));
    assertNull(stored.of(Gradient.ofDifference(2, 1), WALD_ALONE));
    assertNull(stored.direct(Gradient.ofDifference(2, 1), WALD_ALONE));
  }

  @Test
  void rareValuesHaveFourNumbersForEachOfAComparisonsTwoArms() {
    Pivots stored = reread("rare", 0, 0, 0, 0, 0, 0, 0, 0, 20, 0.1, 0.2, 0.3, 30, 0.4, 0.5, 0.6);
    assertEquals(
        new RareValues(
            List.of(
                RareValues.Arm.NONE,
                RareValues.Arm.NONE,
                new RareValues.Arm(20, 0.1, 0.2, 0.3),
                new RareValues.Arm(30, 0.4, 0.5, 0.6))),
        stored);
    assertNull(stored.of(Gradient.ofDifference(1, 0), WALD_ALONE));
    assertNull(stored.of(Gradient.ofDifference(2, 1), WALD_ALONE));
    assertEquals("rare", pivot(stored, 2, 0).method());
  }

  @Test
  void aWinProbabilityHasEachArmsUnitsAndThenItsRareValues() {
    double[] numbers = {12, 15, 0, 0, 0, 0, 0, 0, 0, 0, 20, 0.1, 0.2, 0.3, 30, 0.4, 0.5, 0.6};
    WinProbabilityPivots stored = (WinProbabilityPivots) reread("separated", numbers);
    assertArrayEquals(new double[] {12, 15}, stored.units());
    assertArrayEquals(Arrays.copyOfRange(numbers, 2, 18), stored.rare().numbers());
    assertEquals("logit", pivot(stored, 1, 0).method());
    assertEquals("rare", pivot(stored, 2, 0).method());
    Pivot apart = stored.of(Gradient.ofDifference(2, 0), new Wald(POSITIVE_INFINITY, 0, 30));
    assertEquals(Math.sqrt(15), apart.statistic(0), 1e-12);
  }

  /** A side has its count of steps, their critical values, their distances, and exp(-lag). */
  @Test
  void quantilesHaveTheirCountTheirCorrelationsAndThenEachSide() {
    QuantileIntervals stored =
        (QuantileIntervals)
            reread(
                "woodruff",
                2,
                1,
                0.3,
                0.3,
                1,
                2,
                0.5,
                1.5,
                3,
                4,
                0.5,
                1,
                0.7,
                5,
                1,
                1,
                0.9,
                6,
                0,
                0,
                0.25);
    assertArrayEquals(new double[] {1, 0.3, 0.3, 1}, stored.correlations());
    List<Reach> sides = stored.quantiles().stream().flatMap(Arrays::stream).toList();
    assertArrayEquals(
        new double[][] {{0.5, 1.5}, {0.7}, {0.9}, {}}, sides.stream().map(Reach::from).toArray());
    assertArrayEquals(
        new double[][] {{3, 4}, {5}, {6}, {}}, sides.stream().map(Reach::distances).toArray());
    assertArrayEquals(
        new double[] {Math.log(2), 0, POSITIVE_INFINITY, Math.log(4)},
        sides.stream().mapToDouble(Reach::lag).toArray(),
        1e-15);
  }

  @Test
  void anUnknownNameIsFromALaterVersion() {
    assertRefused("later version", () -> Pivots.from("bootstrap", new double[0]));
  }
}
