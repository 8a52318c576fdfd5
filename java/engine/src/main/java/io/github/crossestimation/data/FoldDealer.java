package io.github.crossestimation.data;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Rng;

/**
 * Deals random folds within block and arm. Each block is cut into pieces with every arm in
 * proportion, and each piece goes whole to a fold; a small block is one piece. The assignment
 * within a piece is then independent of whatever the other folds teach.
 */
@Internal
public final class FoldDealer {
  public static final int MOST_DEFAULT_FOLDS = 10;

  /** Pieces with fewer units in an arm have uneven shares, which costs precision. */
  private static final int PREFERRED_UNITS = 5;

  private FoldDealer() {}

  /** The most folds that the design can fill; below 2 it cannot be cross-fitted. */
  public static int mostFolds(Design design) {
    return Math.min(
        design.unitsInSmallestArm(), pieces(design, leastUnits(design), Integer.MAX_VALUE));
  }

  /** Five units of the smallest arm to a fold, or two clusters or pairs; from 3 to 10 folds. */
  public static int defaultCount(Design design) {
    int units = design.unitsInSmallestArm();
    int perFold = design.isClustered() || design.blocks() > units / 2 ? 2 : PREFERRED_UNITS;
    return Math.min(mostFolds(design), Math.max(3, Math.min(MOST_DEFAULT_FOLDS, units / perFold)));
  }

  public static Folds deal(Design design, int count, long seed) {
    if (count > mostFolds(design)) {
      throw new IllegalArgumentException(
          "folds is "
              + count
              + ", but the smallest arm, with "
              + design.unitsInSmallestArm()
              + " "
              + design.unitName()
              + "s, can fill only "
              + mostFolds(design)
              + ". Ask for fewer folds, or leave the choice to the default.");
    }
    int perPiece = PREFERRED_UNITS;
    while (pieces(design, perPiece, count) < count) {
      perPiece--;
    }
    Rng rng = new Rng(seed);
    Groups cells = Groups.of(design.cellOfUnit(), design.blocks() * design.arms());
    int[] blocks = Vectors.indices(design.blocks());
    rng.shuffle(blocks, blocks.length);
    int[] foldOfUnit = new int[design.units()];
    int firstFold = 0;
    for (int block : blocks) {
      int pieces = piecesOf(design, block, perPiece, count);
      for (int arm = 0; arm < design.arms(); arm++) {
        int[] units = cells.members(block * design.arms() + arm);
        rng.shuffle(units, units.length);
        for (int k = 0; k < units.length; k++) {
          foldOfUnit[units[k]] = (firstFold + k % pieces) % count;
        }
      }
      firstFold = (firstFold + pieces) % count;
    }
    int[] foldOfRow = new int[design.rows()];
    for (int i = 0; i < foldOfRow.length; i++) {
      foldOfRow[i] = foldOfUnit[design.unitOfRow()[i]];
    }
    return Folds.wrap(foldOfRow, count);
  }

  /** A piece of rows needs a variance of its own in each arm; a piece of clusters does not. */
  private static int leastUnits(Design design) {
    return design.isClustered() ? 1 : 2;
  }

  private static int pieces(Design design, int perPiece, int most) {
    int pieces = 0;
    for (int block = 0; block < design.blocks(); block++) {
      pieces += piecesOf(design, block, perPiece, most);
    }
    return pieces;
  }

  private static int piecesOf(Design design, int block, int perPiece, int most) {
    return Math.max(1, Math.min(most, design.fewestUnits(block) / perPiece));
  }
}
