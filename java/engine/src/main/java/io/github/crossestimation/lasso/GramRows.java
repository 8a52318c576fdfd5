package io.github.crossestimation.lasso;

import io.github.crossestimation.run.Workers;

/** Supplies the Gram matrix of a list of scaled features, row by row as the list grows. */
interface GramRows {
  /**
   * For each slot in a range, sets {@code gram[slot][k]} for k up to slot. Those must be 0 before.
   */
  void extend(int[] features, int from, int to, double[][] gram, Workers workers);
}
