package io.github.crossestimation.trees;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class LevelOrderTest {
  @Test
  void aLevelWhoseFirstRowsWeighNothingIsRankedOnce() {
    String[] labels = {"a", "a", "a", "b", "b", "c"};
    Bins bins =
        new Bins(Covariates.none(6).withCategories("group", labels), new int[0], Workers.of(1));
    Sample sample = new Sample(bins, 6);
    for (int row = 0; row < 6; row++) {
      sample.add(row, 1);
    }
    double[] y = {9, 9, 4, 9, -2, 9};
    double[] weights = {0, 0, 1, 0, 1, 0};
    sample.setResponses(new Target(y, new int[6], 1, weights, weights), y, new double[1]);
    LevelOrder order = new LevelOrder(bins.mostLevels);
    assertEquals(3, order.sort((BinnedColumn.Levels) bins.columns[0], sample, 0, 6, 0));
    assertArrayEquals(new double[] {1, -2, 0, 0, 1, 4}, Arrays.copyOf(order.rankedSums, 6));
  }
}
