package io.github.crossestimation.learn;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FoldDealerTest {
  @Property(tries = 50, seed = "2")
  void anArmInOneOrTwoSmallBlocksIsSpreadOverFolds(@ForAll long seed, @ForAll boolean twoBlocks) {
    // Blocks of 12 rows, of which only the first one or two hold arm 2.
    int homes = twoBlocks ? 24 : 12;
    int[] arm = IntStream.range(0, 240).map(i -> i < homes ? i % 3 : i % 2).toArray();
    Design design =
        Experiment.of(Covariates.none(240), new double[240], arm)
            .withBlocks(IntStream.range(0, 240).map(i -> i / 12).toArray())
            .design();
    Folds folds = FoldDealer.of(design).deal(FoldDealer.of(design).defaultCount(), seed);
    assertEquals(
        2, IntStream.range(0, 240).filter(i -> arm[i] == 2).map(folds::foldOf).distinct().count());
    assertTrue(folds.canActAsBlocks(design));
  }

  @Property(tries = 200, seed = "1")
  void foldsAreBalancedWithinBlockAndArmAndKeepSmallBlocksWhole(@ForAll long seed) {
    Random random = new Random(seed);
    List<int[]> rows = new ArrayList<>();
    int blocks = 1 + random.nextInt(8);
    for (int block = 0; block < blocks; block++) {
      for (int arm = 0; arm < 2; arm++) {
        rows.addAll(
            Collections.nCopies(
                block == 0 ? 6 + random.nextInt(60) : 1 + random.nextInt(12),
                new int[] {block, arm}));
      }
    }
    int n = rows.size();
    Design design =
        Experiment.of(
                Covariates.none(n), new double[n], rows.stream().mapToInt(row -> row[1]).toArray())
            .withBlocks(rows.stream().mapToInt(row -> row[0]).toArray())
            .design();
    Folds folds = FoldDealer.of(design).deal(FoldDealer.of(design).defaultCount(), seed);
    folds.requireFit(design);
    assertTrue(folds.canActAsBlocks(design));
    assertEquals(folds.count(), Arrays.stream(folds.ofRows()).distinct().count());
    int[][] counts = new int[2 * blocks][folds.count()];
    for (int i = 0; i < n; i++) {
      counts[design.cellOfUnit()[i]][folds.foldOf(i)]++;
    }
    for (int[] cell : counts) {
      int most = Arrays.stream(cell).max().orElseThrow();
      assertTrue(Arrays.stream(cell).allMatch(count -> count == 0 || count >= most - 1));
    }
  }
}
