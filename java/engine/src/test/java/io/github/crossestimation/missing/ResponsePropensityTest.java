package io.github.crossestimation.missing;

import static io.github.crossestimation.Expected.assertSays;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Designs;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which model each arm gets. With one binary covariate, the logistic fit is each group's share. */
class ResponsePropensityTest {
  private static final Rows ROWS = new Rows(90);
  private static final double[] X = ROWS.numbers(row -> row % 2);
  private static final Folds THREE = Folds.of(ROWS.codes(row -> row % 3));

  private static boolean[] flags(IntPredicate isSeen) {
    boolean[] seen = new boolean[ROWS.count()];
    IntStream.range(0, seen.length).forEach(row -> seen[row] = isSeen.test(row));
    return seen;
  }

  private static double[] propensities(IntPredicate seen, Folds folds, double[]... columns) {
    return new ResponsePropensity(
            Covariates.ofColumns(columns),
            Designs.oneArm(ROWS.count()),
            flags(seen),
            folds,
            Context.of(1, Workers.of(1)))
        .propensities;
  }

  /** The share seen among the other folds' rows of each row's group. */
  private static double[] heldOutShares(IntPredicate seen, int groups) {
    return ROWS.numbers(
        row ->
            IntStream.range(0, ROWS.count())
                .filter(other -> other % groups == row % groups && other % 3 != row % 3)
                .mapToDouble(other -> seen.test(other) ? 1 : 0)
                .average()
                .orElseThrow());
  }

  private static double largestGap(double[] one, double[] other) {
    return Arrays.stream(ROWS.numbers(row -> Math.abs(one[row] - other[row]))).max().orElseThrow();
  }

  @Test
  void withUnderFiveRowsSeenOrUnseenEveryRowHasTheArmsShare() {
    assertArrayEquals(
        ROWS.numbers(row -> 86 / 90.0), propensities(row -> row >= 4, THREE, X), 1e-15);
    assertArrayEquals(ROWS.numbers(row -> 4 / 90.0), propensities(row -> row < 4, THREE, X), 1e-15);
  }

  @Test
  void fiveRowsAreEnoughForAModel() {
    IntPredicate odd = row -> row < 10 && row % 2 == 1;
    assertTrue(largestGap(ROWS.numbers(row -> 5 / 90.0), propensities(odd, THREE, X)) > 0.005);
    assertTrue(
        largestGap(ROWS.numbers(row -> 85 / 90.0), propensities(odd.negate(), THREE, X)) > 0.005);
  }

  @Test
  void aSingleFoldLeavesTheArmsShare() {
    assertArrayEquals(
        ROWS.numbers(row -> 2 / 3.0), propensities(row -> row >= 30, Folds.single(90), X), 1e-15);
  }

  @Test
  void thePenaltyEndsAtFifteenOfTheRarerRowsForEachColumn() {
    IntPredicate fifteen = row -> row >= (row % 2 == 0 ? 6 : 24);
    IntPredicate fourteen = fifteen.or(row -> row == 23);
    IntPredicate sixteen = fifteen.and(row -> row != 25);
    assertArrayEquals(heldOutShares(sixteen, 2), propensities(sixteen, THREE, X), 1e-6);
    assertArrayEquals(
        heldOutShares(fifteen.negate(), 2), propensities(fifteen.negate(), THREE, X), 1e-6);
    assertTrue(largestGap(heldOutShares(fourteen, 2), propensities(fourteen, THREE, X)) > 1e-6);
    assertTrue(largestGap(heldOutShares(sixteen, 2), propensities(sixteen, THREE, X, X)) > 1e-6);
  }

  @Test
  void theWarningCountsTheRowsThatWereBounded() {
    assertEquals(List.of(), ResponsePropensity.warningsOf(0));
    assertSays("In 1 row the", ResponsePropensity.warningsOf(1));
    assertSays("In 2 rows the", ResponsePropensity.warningsOf(2));
  }
}
