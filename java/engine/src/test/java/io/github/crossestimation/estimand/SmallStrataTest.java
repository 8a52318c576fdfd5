package io.github.crossestimation.estimand;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import org.junit.jupiter.api.Test;

/** The variance of a stratified hazard ratio's small strata, worked by hand. */
class SmallStrataTest {
  /** The blocks have 10, 9 and 1 rows in each arm, so only the first is large. */
  private static final Rows ROWS = new Rows(40);

  private static final Design DESIGN =
      Experiment.of(Covariates.none(40), new double[40], ROWS.codes(row -> row % 2))
          .withBlocks(ROWS.codes(row -> row < 20 ? 0 : row < 38 ? 1 : 2))
          .design();

  /** The blocks' totals are 20, 9 and -5, and their squares add up to 20, 4.5 and 12.5. */
  @Test
  void smallStrataCountByTheirTotalsAndLargeOnesByTheirShareOfTheSquares() {
    SmallStrata found =
        SmallStrata.of(DESIGN, ROWS.numbers(row -> row < 20 ? 1 : row < 38 ? 0.5 : -2.5));
    assertEquals(81 + 25, found.ofTotals(), 1e-12);
    assertEquals(20 / 37.0, found.shareOfLarge(), 1e-12);
  }

  @Test
  void theFactorNeverShrinksAVariance() {
    SmallStrata strata = new SmallStrata(6, 0.25);
    assertEquals(3.25, strata.factor(2));
    assertEquals(1, strata.factor(12));
    assertEquals(1, strata.factor(0));
  }

  @Test
  void termsThatAreAllZeroChangeNothing() {
    assertEquals(new SmallStrata(0, 1), SmallStrata.of(DESIGN, new double[40]));
  }
}
