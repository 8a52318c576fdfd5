package io.github.crossestimation.scores;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The copies of joint means that widen, average or join their covariance, worked by hand. */
class CovarianceCopiesTest {
  private static final Design DESIGN =
      Experiment.of(Covariates.none(7), new double[7], new int[] {0, 0, 0, 1, 1, 1, 1}).design();

  /** The arms' means are 2 and 6, with variances of 1 / 3 and 1 on 2 and 3 degrees of freedom. */
  private static final double[] Y = {1, 2, 3, 5, 5, 5, 9};

  private static final Gradient EFFECT = Gradient.ofDifference(1, 0);

  private static JointMeans times(double factor) {
    return JointMeans.of(
        RowCells.byBlock(DESIGN)
            .unadjusted(List.of(Arrays.stream(Y).map(y -> factor * y).toArray())));
  }

  private static void assertWelch(
      JointMeans means, double control, double controlDf, double treated, double treatedDf) {
    assertEquals(control + treated, means.variance(EFFECT), 1e-12);
    assertEquals(
        Math.pow(control + treated, 2)
            / (control * control / controlDf + treated * treated / treatedDf),
        means.degreesOfFreedom(EFFECT),
        1e-12);
  }

  @Test
  void inflatingKeepsTheDegreesOfFreedomAndWideningDividesThem() {
    assertWelch(times(1), 1 / 3.0, 2, 1, 3);
    assertWelch(times(1).inflated(new double[] {3, 2}), 1, 2, 2, 3);
    assertWelch(times(1).widened(new double[] {1.5, 1.2}), 0.5, 2 / 1.5, 1.2, 3 / 1.5);
    assertWelch(times(1).withFewerDf(new double[] {0.75, 0.5}), 1 / 3.0, 1.5, 1, 1.5);
    assertWelch(times(1).compact(), 1 / 3.0, 2, 1, 3);
    assertEquals(2 + 3, times(0).degreesOfFreedom(EFFECT));
  }

  @Test
  void aCopyWithAnothersCovarianceKeepsItsOwnMeans() {
    JointMeans found = times(1).withCovarianceOf(times(3));
    assertWelch(found, 3, 2, 9, 3);
    assertEquals(4, found.difference(EFFECT), 1e-12);
  }

  @Test
  void aCommonErrorMovesEveryMeanAndNoDifference() {
    double[][] found = times(1).withCommonError(times(3)).covariance();
    assertArrayEquals(new double[] {3 + 1 / 3.0, 3}, found[0], 1e-12);
    assertArrayEquals(new double[] {3, 4}, found[1], 1e-12);
  }

  /** Halves and thirds of a line overlap by 1 / 3, 1 / 6, 1 / 6 and 1 / 3. */
  @Test
  void repeatsOfTwoOutcomesCovaryByTheirOverlap() {
    double[][] found =
        CrossCovariance.of(
            List.of(times(1), times(2)), List.of(times(3), times(6), times(12)), true);
    double factor = 3 / 3.0 + 6 / 6.0 + 12 / 6.0 + 24 / 3.0;
    assertArrayEquals(new double[] {factor / 3, 0}, found[0], 1e-12);
    assertArrayEquals(new double[] {0, factor}, found[1], 1e-12);
  }

  /** The pooled variance of the two arms is (4 * 4 + 3 * 1) / 7, and it is used only if larger. */
  @Test
  void aBalanceTestHasThePooledVarianceAsItsFloor() {
    RowCells cells = RowCells.byBlock(DESIGN);
    BalanceTest found = BalanceTest.of(times(1), cells.layout(), 1, EFFECT);
    assertEquals(19 / 7.0 * (1 / 3.0 + 1 / 4.0), found.variance(), 1e-12);
    assertEquals(4 / Math.sqrt(19 / 12.0), found.statistic(), 1e-12);
    JointMeans spread = times(1).inflated(new double[] {30, 1});
    assertEquals(11, BalanceTest.of(spread, cells.layout(), 1, EFFECT).variance(), 1e-12);
    assertEquals(
        new BalanceTest(2, 6, 9),
        BalanceTest.average(List.of(new BalanceTest(1, 4, 9), new BalanceTest(3, 8, 9))));
    assertEquals(0, new BalanceTest(0, 0, 9).statistic());
  }

  /** A normal statistic of 3.5 has a p-value of 0.000465. */
  @Test
  void aShiftIsBeyondChanceAtOneInAThousandOverAllTheTests() {
    assertTrue(new BalanceTest(7, 4, POSITIVE_INFINITY).isBeyondChance(2));
    assertFalse(new BalanceTest(7, 4, POSITIVE_INFINITY).isBeyondChance(3));
  }

  /** Three pairs stand beside a block with 4 controls and 2 treated. */
  @Test
  void anArmsSpareUnitsAreItsUnitsLessOneForEachLargeBlockAndOneForAllPairs() {
    Layout layout =
        RowCells.byBlock(
                Experiment.of(
                        Covariates.none(12),
                        new double[12],
                        new int[] {0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 1, 1})
                    .withBlocks(new Rows(12).codes(row -> Math.min(3, row / 2)))
                    .design())
            .layout();
    assertArrayEquals(
        new double[] {5, 3, 5, 3},
        new double[] {layout.spareUnits(0), layout.spareUnits(1), layout.df(0), layout.df(1)});
    assertEquals(List.of(7L, 5L), List.of(layout.units(0), layout.units(1)));
    assertArrayEquals(
        new double[] {3 / 36.0 + 1 / 16.0, 3 / 36.0 + 1 / 8.0}, layout.workingVariances(), 1e-15);
    assertTrue(layout.hasPairs());
    assertFalse(layout.isMatched());
    assertFalse(RowCells.byBlock(DESIGN).layout().hasPairs());
  }
}
