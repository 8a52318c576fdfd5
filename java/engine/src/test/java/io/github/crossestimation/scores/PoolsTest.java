package io.github.crossestimation.scores;

import static io.github.crossestimation.StoredTrial.PLAIN;

import io.github.crossestimation.Expected;
import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Study;
import org.junit.jupiter.api.Test;

/** Small blocks in pools of unequal weight. The values are from the plain formulas, in pools.R. */
class PoolsTest {
  /** Blocks of 2 and 2, of 4 and 2, and of 2 and 1 take turns. The last two share a pool. */
  @Test
  void eachPoolCountsTowardTheDegreesOfFreedomByItsWeight() {
    Rows rows = new Rows(8 * 13);
    int[] arm = {0, 0, 1, 1, 0, 0, 0, 0, 1, 1, 0, 0, 1};
    int[] block = {0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 2};
    Study study =
        rows.study(row -> arm[row % 13], rows.numbers(row -> Math.sin(row * row)))
            .withBlocks(rows.codes(row -> row / 13 * 3 + block[row % 13]))
            .withWeights(rows.numbers(row -> 1 + row * row % 7));
    Expected.from("pools").check("two pools", PLAIN.analyse(study));
  }
}
