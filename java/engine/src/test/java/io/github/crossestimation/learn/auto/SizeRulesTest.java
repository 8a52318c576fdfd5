package io.github.crossestimation.learn.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The limits are those that the manual states, for an analysis plan. */
class SizeRulesTest {
  private static SizeRules of(int rows, int columns) {
    int[] arm = IntStream.range(0, rows).map(i -> i % 2).toArray();
    Design design = Experiment.of(Covariates.none(rows), new double[rows], arm).design();
    return new SizeRules(design, columns, columns, (double) rows * columns);
  }

  @Test
  void wideDataLosesItsSlowMembers() {
    assertTrue(of(1000, 50).averagesRidgeByArm());
    assertFalse(of(1000, 51).averagesRidgeByArm());
    assertTrue(of(60_000, 100).ranks());
    assertTrue(of(10_000, 500).ranks());
    assertFalse(of(10_001, 500).ranks());
    assertFalse(of(10_000, 2200).isTooWideForTrees());
    assertTrue(of(10_000, 2300).isTooWideForTrees());
    assertFalse(of(1000, 4001).isTooWideButForTheLasso());
    assertTrue(of(5000, 4001).isTooWideButForTheLasso());
  }

  @Test
  void largeDataGetsFewerFoldsAndRepeats() {
    assertEquals(0, of(8, 1).splits().folds());
    assertEquals(10, of(10_000, 5).splits().folds());
    assertEquals(5, of(20_000, 5).splits().folds());
    assertEquals(5, of(1000, 5).splits().repeats());
    assertEquals(1, of(20_000, 5).splits().repeats());
    assertEquals(5, of(500, 500).splits().repeats());
    assertEquals(2, of(1000, 500).splits().repeats());
  }
}
