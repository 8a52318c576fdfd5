package io.github.crossestimation.linear.products;

import io.github.crossestimation.run.Workers;

/** Supplies the Gram matrix of a list of scaled features, row by row as the list grows. */
public interface GramRows {
  /**
   * For each slot in a range, sets {@code gram[slot][k]} for k up to slot. Those must be 0 before.
   */
  void extend(int[] features, int from, int to, double[][] gram, Workers workers);

  /** A capacity for the list that will not have to grow again soon. */
  static int roomFor(int needed, int most) {
    return Math.min(most, Math.max(64, needed + Math.min(needed, 400)));
  }
}
