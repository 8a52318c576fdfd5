package io.github.crossestimation.data;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import java.util.function.IntPredicate;

/**
 * Units of unequal weight, in sets that are taken to weigh alike. The weights of rows average 1.
 *
 * @param cells each set's block times the number of arms, plus its arm
 * @param weighted whether the rows have weights, and not only the clusters sizes
 */
@Internal
public record UnitWeights(int[] cells, double[] counts, double[] weights, boolean weighted) {
  public static UnitWeights of(Design design) {
    return new UnitWeights(
        design.cellOfUnit(),
        PlainArrays.filled(design.units(), 1),
        design.weightsOfUnits(),
        design.weights() != null);
  }

  /**
   * The few units that an arm has in a block stand for all the block's weight, whatever their own.
   * This is the share of all weight that so moves between units, in some of the blocks. Blocks that
   * compare no arms have no part in it.
   */
  public double moved(CellCounts cellCounts, IntPredicate inBlock) {
    int arms = cellCounts.arms().size();
    double[] ofBlock = new double[cellCounts.blocks().size()];
    double[] unitsOfBlock = new double[ofBlock.length];
    boolean[] compares = new boolean[ofBlock.length];
    for (int block = 0; block < compares.length; block++) {
      compares[block] = cellCounts.comparesArms(block);
    }
    for (int k = 0; k < cells.length; k++) {
      ofBlock[cells[k] / arms] += compares[cells[k] / arms] ? counts[k] * weights[k] : 0;
      unitsOfBlock[cells[k] / arms] += counts[k];
    }
    double moved = 0;
    for (int k = 0; k < cells.length; k++) {
      int block = cells[k] / arms;
      if (compares[block] && inBlock.test(block)) {
        double own = weights[k];
        double inArm = (double) cellCounts.units()[cells[k]];
        double companion = (ofBlock[block] - own) / Math.max(1, unitsOfBlock[block] - 1);
        double shareOfArm = own / (own + (inArm - 1) * companion);
        moved +=
            counts[k] * Math.abs(ofBlock[block] * shareOfArm * inArm / unitsOfBlock[block] - own);
      }
    }
    return moved / 2 / Vectors.sum(ofBlock);
  }
}
