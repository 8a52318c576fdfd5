package io.github.crossestimation.products;

import io.github.crossestimation.run.Workers;

/**
 * Supplies rows of the Gram matrix of a growing list of scaled features. A feature's place in it is
 * its slot.
 */
public interface GramRows {
  /** Gives a feature the next slot. */
  void add(int feature);

  /** Adds each given slot's products with all the slots to a row, which must hold zeros. */
  void fill(int[] slots, double[][] rows, Workers workers);

  /** Up to this many features, keeping every row saves more time than its memory is worth. */
  int mostWorthKeeping();
}
