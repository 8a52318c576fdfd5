package io.github.crossestimation.trial;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Factor;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The rows that were randomized, and were taken out of a trial for want of any outcome. They still
 * show what shares each block was assigned.
 */
public record EmptyRows(Trial trial, int[] keptRows, int[] rows) {
  /**
   * The units that have no row left, by block and then arm. The blocks are numbered as the kept
   * rows' design numbers them, and those with no row left come last.
   */
  int[] lostUnits() {
    Allocation given = trial.allocation();
    Column.Categorical blocks = rows.length == 0 ? null : given.blocks();
    if (blocks == null) {
      return new int[0];
    }
    int[] all = IntStream.concat(Arrays.stream(keptRows), Arrays.stream(rows)).toArray();
    Column.Categorical renumbered = Factor.wrap("", blocks.pick(all)).renumbered().column();
    Column.Categorical clusters = given.clusters();
    int arms = given.arms().levels().size();
    int[] units = new int[renumbered.levels().size() * arms];
    BitSet seenClusters = new BitSet();
    for (int k = 0; k < all.length; k++) {
      long own = trial.unitsOf(all[k]);
      if (clusters != null) {
        own = seenClusters.get(clusters.codes()[all[k]]) ? 0 : 1;
        seenClusters.set(clusters.codes()[all[k]]);
      }
      int cell = renumbered.codes()[k] * arms + given.arms().codes()[all[k]];
      units[cell] = k < keptRows.length ? 0 : (int) Math.min(Integer.MAX_VALUE, units[cell] + own);
    }
    return units;
  }

  /** The units of these rows by the labels of their arm and block, as a summary keeps them. */
  public MissingOutcomeCounts counts() {
    Column.Categorical arms = trial.allocation().arms();
    Column.Categorical blocks = rows.length == 0 ? null : trial.allocation().blocks();
    Map<List<String>, Long> counts = new HashMap<>();
    for (int row : rows) {
      String block = blocks == null ? "" : blocks.levels().get(blocks.codes()[row]);
      counts.merge(
          List.of(arms.levels().get(arms.codes()[row]), block), trial.unitsOf(row), Long::sum);
    }
    return new MissingOutcomeCounts(counts, true);
  }
}
