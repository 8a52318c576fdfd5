package io.github.crossestimation.estimand;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.infer.Reach;
import io.github.crossestimation.run.Inestimable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Ties, an arm's distribution and its quantile, worked by hand. */
class OrderedValuesTest {
  private static Distribution distribution(double[] values, double... weights) {
    return Distribution.of(Ties.of(values, 0), values, weights, new int[values.length], 0);
  }

  /** The squares of 0 to 99, each with a weight of 0.01. A share's working error is 0.05. */
  private static ArmQuantile medianOfSquares() {
    Rows rows = new Rows(100);
    return new ArmQuantile(
        distribution(rows.numbers(row -> row * row), rows.numbers(row -> 0.01)), 0.5, 0.01, false);
  }

  @Test
  void valuesOfEitherSignAreTiedWithinAToleranceOfTheRunsFirst() {
    Groups ties = Ties.of(new double[] {108, -100, 100, -91, 111, -89, 0, 0}, 0.1);
    assertArrayEquals(new int[] {1, 3, 5, 6, 7, 2, 0, 4}, ties.order());
    assertArrayEquals(new int[] {0, 2, 3, 5, 7, 8}, ties.starts());
  }

  @Test
  void noRunOfTiesCrossesTwoStrata() {
    Groups ties = Ties.within(new int[] {1, 0, 1, 0, 1}, new double[] {2, 2, 3, 1, 2}, 0);
    assertArrayEquals(new int[] {3, 1, 0, 4, 2}, ties.order());
    assertArrayEquals(new int[] {0, 1, 2, 4, 5}, ties.starts());
  }

  @Test
  void aDistributionHoldsOnlyItsArmsRowsThatHaveWeight() {
    double[] values = {5, 1, 3, 5, 2, 4};
    Distribution found =
        Distribution.of(
            Ties.of(values, 0),
            values,
            new double[] {1, 1, 0, 4, 7, 2},
            new int[] {1, 1, 1, 1, 0, 1},
            1);
    assertArrayEquals(new double[] {1, 4, 5}, found.values());
    assertArrayEquals(new double[] {0.125, 0.375, 1}, found.shares());
    assertArrayEquals(
        new int[] {0, 0, 0, 1, 2, 2},
        DoubleStream.of(-1, 0.125, 0.125 + 1e-13, 0.126, 1, 2).mapToInt(found::placeOf).toArray());
  }

  /** Each small weight alone is lost when it is added to the first. */
  @Test
  void theSharesLoseNothingToRounding() {
    Rows rows = new Rows(1001);
    Distribution found =
        distribution(rows.numbers(row -> row), rows.numbers(row -> row == 0 ? 1 : 1e-16));
    assertEquals(1 - 1e-13, found.shares()[0], 1e-15);
  }

  @Test
  void adjustmentMovesAQuantileAsFarAsItMovesTheShareAboveIt() {
    ArmQuantile median = medianOfSquares();
    assertEquals(List.of(false, true), List.of(median.isAbove(49 * 49), median.isAbove(50 * 50)));
    assertArrayEquals(
        new double[] {46 * 46, 49 * 49, 59 * 59},
        DoubleStream.of(0.47, 0.5, 0.6).map(median::at).toArray());
  }

  @Test
  void woodruffsLimitsAreTheQuantilesAtTheSharesLimits() {
    Reach above = medianOfSquares().reach(1, 0.5, 0.2, Math::sqrt);
    assertArrayEquals(new Rows(51).numbers(step -> step * 0.05), above.from(), 1e-12);
    assertArrayEquals(
        new Rows(51).numbers(step -> step < 50 ? step + 1 : POSITIVE_INFINITY),
        above.distances(),
        1e-12);
    assertEquals(0.005 / 0.2, above.lag(), 1e-15);
    // A share with no error of its own takes the working one.
    Reach below = medianOfSquares().reach(-1, 0.5, 0, Math::sqrt);
    assertArrayEquals(new double[] {0.2, 0.4}, Arrays.copyOf(below.from(), 2), 1e-12);
    assertArrayEquals(new double[] {1, 2}, Arrays.copyOf(below.distances(), 2), 1e-12);
  }

  /** The shares 0.402 and 0.598 are reached at 40 and 59. */
  @Test
  void theSlopeIsTheIntervalsWidthOverTheShares() {
    assertEquals(
        (59 * 59 - 40 * 40) / (2 * 1.959963984540054 * 0.05),
        medianOfSquares().slope(0.5, 0.05),
        1e-9);
  }

  /** Of 100 rows, 20 are 0, 70 are 1 and 10 are 7. A cut below the ones is nearer to a half. */
  @Test
  void onCountsTheGapToANeighbourIsTheSlopesFloorAndTiesWidenTheError() {
    ArmQuantile median =
        new ArmQuantile(distribution(new double[] {0, 1, 7}, 0.2, 0.7, 0.1), 0.5, 0.01, false);
    assertTrue(median.isAbove(1));
    assertEquals(0.4 / (1.25 * 0.04), median.reach(1, 0.8, 0.04, value -> value).from()[0], 1e-12);
    assertEquals(1.25 * 6 / 0.4, median.slope(0.8, 0.04), 1e-10);
  }

  @Test
  void aQuantileBesideInfiniteValuesIsRefused() {
    ArmQuantile median =
        new ArmQuantile(
            distribution(new double[] {1, POSITIVE_INFINITY}, 0.55, 0.45), 0.5, 0.01, false);
    assertThrows(Inestimable.class, () -> median.slope(0.45, 0.05));
  }
}
