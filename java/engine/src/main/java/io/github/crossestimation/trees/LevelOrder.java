package io.github.crossestimation.trees;

import java.util.Arrays;

/** Ranks the levels present in a node by their mean response. */
final class LevelOrder {
  private final double[] weights;
  private final double[] responses;
  private final int[] present;
  private final long[] keys;
  private final byte[] sides;
  private int count;

  LevelOrder(int mostLevels) {
    weights = new double[mostLevels];
    responses = new double[mostLevels];
    present = new int[mostLevels];
    keys = new long[mostLevels];
    sides = new byte[mostLevels];
  }

  /** Returns the number of levels present. */
  int sort(BinnedColumn.Levels column, Sample sample, int from, int to, double prior) {
    for (int k = 0; k < count; k++) {
      weights[present[k]] = 0;
      responses[present[k]] = 0;
    }
    count = 0;
    int[] codes = column.codes();
    for (int k = from; k < to; k++) {
      int level = codes[sample.rows[k]];
      if (weights[level] == 0) {
        present[count++] = level;
      }
      weights[level] += sample.weights[k];
      responses[level] += sample.responses[k];
    }
    double largest = Double.MIN_NORMAL;
    for (int k = 0; k < count; k++) {
      largest = Math.max(largest, Math.abs(mean(present[k], prior)));
    }
    // The mean in the high bits and the level in the low ones let one primitive sort do it.
    for (int k = 0; k < count; k++) {
      keys[k] = (Math.round(mean(present[k], prior) / largest * (1 << 30)) << 32) | present[k];
    }
    Arrays.sort(keys, 0, count);
    return count;
  }

  double weight(int rank) {
    return weights[(int) keys[rank]];
  }

  double response(int rank) {
    return responses[(int) keys[rank]];
  }

  /** 1 for each level up to a rank of the last sort, and 0 for those after it. */
  byte[] sides(int levels, int lastLeftRank, boolean absentGoLeft) {
    Arrays.fill(sides, 0, levels, (byte) (absentGoLeft ? 1 : 0));
    for (int rank = 0; rank < count; rank++) {
      sides[(int) keys[rank]] = (byte) (rank <= lastLeftRank ? 1 : 0);
    }
    return sides;
  }

  private double mean(int level, double prior) {
    return responses[level] / (weights[level] + prior);
  }
}
