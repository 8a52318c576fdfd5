package io.github.crossestimation.trees;

import java.util.Arrays;

/**
 * Ranks the levels present in a node by their mean response. For squared error, the best subset of
 * levels is a cut in that order.
 */
final class LevelOrder {
  /** The weight and response of each rank, side by side. */
  final double[] rankedSums;

  /** The weight and response of each level, which are all 0 between calls. */
  private final double[] sums;

  private final int[] ranked;
  private final long[] keys;
  private final byte[] sides;

  /** A weight of 0 does not show that a level is absent, since rows may weigh nothing. */
  private final boolean[] present;

  LevelOrder(int mostLevels) {
    sums = new double[2 * mostLevels];
    rankedSums = new double[2 * mostLevels];
    ranked = new int[mostLevels];
    keys = new long[mostLevels];
    sides = new byte[mostLevels];
    present = new boolean[mostLevels];
  }

  /** Returns the number of levels present. */
  int sort(BinnedColumn.Levels column, Sample sample, int from, int to, double prior) {
    int count = 0;
    int[] codes = column.codes();
    for (int k = from; k < to; k++) {
      int level = codes[sample.rows[k]];
      if (!present[level]) {
        present[level] = true;
        ranked[count++] = level;
      }
      sums[2 * level] += sample.weights[k];
      sums[2 * level + 1] += sample.responses[k];
    }
    double largest = Double.MIN_NORMAL;
    for (int k = 0; k < count; k++) {
      largest = Math.max(largest, Math.abs(mean(ranked[k], prior)));
    }
    // The mean in the high bits and the level in the low ones let one primitive sort do it.
    for (int k = 0; k < count; k++) {
      keys[k] = (Math.round(mean(ranked[k], prior) / largest * (1 << 30)) << 32) | ranked[k];
    }
    Arrays.sort(keys, 0, count);
    for (int k = 0; k < count; k++) {
      ranked[k] = (int) keys[k];
      rankedSums[2 * k] = sums[2 * ranked[k]];
      rankedSums[2 * k + 1] = sums[2 * ranked[k] + 1];
      present[ranked[k]] = false;
      sums[2 * ranked[k]] = 0;
      sums[2 * ranked[k] + 1] = 0;
    }
    return count;
  }

  /** 1 for the levels of the last sort up to a rank, and 0 for those after it. */
  byte[] sides(int levels, int count, int lastLeftRank, boolean absentGoLeft) {
    Arrays.fill(sides, 0, levels, (byte) (absentGoLeft ? 1 : 0));
    for (int rank = 0; rank < count; rank++) {
      sides[ranked[rank]] = (byte) (rank <= lastLeftRank ? 1 : 0);
    }
    return sides;
  }

  private double mean(int level, double prior) {
    return sums[2 * level] > 0 ? sums[2 * level + 1] / (sums[2 * level] + prior) : 0;
  }
}
