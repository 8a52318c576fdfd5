package io.github.crossestimation.missing;

import static io.github.crossestimation.Expected.assertSays;
import static java.lang.Double.NaN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.trial.Notes;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The levels that blocks lend to their missing rows, worked by hand. */
class BlockLevelsTest {
  private static Experiment trial(int... arms) {
    return Experiment.of(Covariates.none(arms.length), new double[arms.length], arms);
  }

  private static double[] levels(Design design, int[] rows, double[] weights, double[] residuals) {
    return BlockLevels.ofOthers(design, rows, k -> weights[k], k -> residuals[k]);
  }

  /**
   * The other arm counts for 3 / 4 beside one other row of a row's own arm, and 3 / 5 beside two.
   */
  @Test
  void aRowGetsTheWeightedMeanOfTheOthersInItsBlockAndAPairGetsNone() {
    Design design = trial(0, 1, 0, 0, 0, 1, 1).withBlocks(new int[] {0, 0, 1, 1, 1, 1, 1}).design();
    assertArrayEquals(
        new double[] {
          0,
          0,
          (8 + 0.75 * 70) / (2 + 0.75 * 4),
          (1 + 0.75 * 70) / (1 + 0.75 * 4),
          (9 + 0.6 * 70) / (3 + 0.6 * 4),
          (60 + 0.75 * 9) / (3 + 0.75 * 3),
          (10 + 0.75 * 9) / (1 + 0.75 * 3)
        },
        levels(
            design,
            new Rows(7).codes(row -> row),
            new double[] {1, 1, 1, 2, 0, 1, 3},
            new double[] {7, 9, 1, 4, NaN, 10, 20}),
        1e-12);
  }

  @Test
  void theOnlyRowSeenInABlockLendsItsResidualAndGetsNothing() {
    Design design =
        trial(0, 0, 1, 1, 0, 0, 1, 1).withBlocks(new Rows(8).codes(row -> row / 4)).design();
    assertArrayEquals(
        new double[] {0, 5, 0, 0},
        levels(
            design,
            new int[] {2, 3, 6, 7},
            new double[] {2, 0, 0, 0},
            new double[] {5, NaN, NaN, NaN}),
        1e-12);
  }

  @Test
  void aRowsOwnClusterIsLeftOutAndCountsOnce() {
    Rows rows = new Rows(16);
    Design design =
        trial(rows.codes(row -> row / 4 % 2))
            .withBlocks(rows.codes(row -> row / 8))
            .withClusters(rows.codes(row -> row / 2))
            .design();
    int[] treated = {4, 5, 6, 7};
    assertArrayEquals(
        new double[] {15, 15, 2, 2},
        levels(design, treated, new double[] {1, 1, 1, 1}, new double[] {1, 3, 10, 20}),
        1e-12);
    assertArrayEquals(new int[] {0, 2, 0, 0}, BlockLevels.countUnits(design, treated, k -> k > 0));
    assertArrayEquals(new int[] {0, 1, 0, 0}, BlockLevels.countUnits(design, treated, k -> k > 1));
  }

  @Test
  void residualsAreStretchedAsFarAsTheirOwnMeanShrankThem() {
    assertEquals(Math.sqrt(0.9 / 0.75), BlockLevels.stretch(10, 4), 1e-15);
  }

  private static List<String> notes(Experiment trial, Set<Integer> missing) {
    Notes notes = new Notes();
    BlockLevels.noteThin(trial.design(), row -> !missing.contains(row), notes);
    return notes.notes();
  }

  /** Three blocks have three rows in each arm, and the last is a pair. */
  @Test
  void aBlockIsThinWhereAnArmLostRowsAndKeptUnderTwo() {
    Rows rows = new Rows(20);
    Experiment blocked = trial(rows.codes(row -> row % 2)).withBlocks(rows.codes(row -> row / 6));
    assertEquals(List.of(), notes(blocked, Set.of(0, 1, 6, 13)));
    assertSays("1 of the 4 blocks", notes(blocked, Set.of(0, 1, 2, 3, 6)));
    assertSays("2 of the 4 blocks", notes(blocked, Set.of(7, 9, 19)));
    assertEquals(List.of(), notes(trial(0, 0, 0, 1, 1, 1), Set.of(0, 1)));
  }
}
