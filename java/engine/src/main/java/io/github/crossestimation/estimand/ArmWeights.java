package io.github.crossestimation.estimand;

import io.github.crossestimation.data.BlockPools;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Each row's weight in its arm's mean, as {@link Pooling} forms that: its share of its cell, times
 * its block's share of the blocks that compare the arm with the control. A distribution with these
 * weights stands for all those blocks alike.
 */
final class ArmWeights {
  private ArmWeights() {}

  /** The blocks that hold both an arm and the control; for the control itself, any other arm. */
  static BitSet scope(Design design, int arm) {
    Design pooled = design.pooled();
    BitSet blocks = new BitSet();
    for (int block = 0; block < pooled.blocks(); block++) {
      blocks.set(
          block,
          arm == 0
              ? pooled.comparesArms(block)
              : pooled.unitsIn(block, 0) > 0 && pooled.unitsIn(block, arm) > 0);
    }
    return blocks;
  }

  /** Rows outside the scope get 0. */
  static double[] of(Design design, BitSet scope) {
    Design pooled = design.pooled();
    BlockPools pools = design.pools();
    int arms = design.arms();
    int[] blockOfRow = pooled.blockOfRow();
    int[] armOfRow = design.armOfRow();
    double[] ofCell = new double[pooled.blocks() * arms];
    for (int row = 0; row < armOfRow.length; row++) {
      ofCell[blockOfRow[row] * arms + armOfRow[row]] += design.weight(row);
    }
    double[] ofBlock = new double[pooled.blocks()];
    for (int cell = 0; cell < ofCell.length; cell++) {
      int block = cell / arms;
      ofBlock[block] +=
          scope.get(block) ? ofCell[cell] * (pools == null ? 1 : pools.upweights()[block]) : 0;
    }
    double total = Vectors.sum(ofBlock);
    Arrays.setAll(ofCell, cell -> total > 0 ? ofBlock[cell / arms] / total / ofCell[cell] : 0);
    double[] weights = new double[armOfRow.length];
    for (int row = 0; row < weights.length; row++) {
      weights[row] = design.weight(row) * ofCell[blockOfRow[row] * arms + armOfRow[row]];
    }
    return weights;
  }

  /**
   * The rows' weights times their inverse response propensities, if any. An arm's weights still add
   * to 1.
   */
  static double[] of(Design design, BitSet scope, double @Nullable [] inverses) {
    double[] weights = of(design, scope);
    if (inverses != null) {
      double[] totals = new double[design.arms()];
      for (int row = 0; row < weights.length; row++) {
        weights[row] *= inverses[row];
        totals[design.armOfRow()[row]] += weights[row];
      }
      Arrays.setAll(
          weights, row -> weights[row] > 0 ? weights[row] / totals[design.armOfRow()[row]] : 0);
    }
    return weights;
  }
}
