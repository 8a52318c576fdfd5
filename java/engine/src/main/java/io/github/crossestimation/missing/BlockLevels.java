package io.github.crossestimation.missing;

import io.github.crossestimation.checks.Notes;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Switches;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * When an arm of a block stands for its own missing rows, so that the models of a missing outcome
 * or of dropout need not know the blocks. {@code rows} are those of a design that are in question,
 * and functions take a place among them.
 */
public final class BlockLevels {
  private BlockLevels() {}

  /**
   * Whether being seen is correlated within a block and arm. A row's surprise is its weight less 1.
   */
  static boolean matter(Design design, int[] rows, IntToDoubleFunction surprise) {
    if (!design.isBlocked()) {
      return false;
    }
    double[] surprises = new double[design.units()];
    for (int k = 0; k < rows.length; k++) {
      surprises[design.unitOfRow()[rows[k]]] += surprise.applyAsDouble(k);
    }
    double[] sums = new double[design.blocks() * design.arms()];
    double[] squares = new double[sums.length];
    double products = 0;
    double variance = 0;
    for (int unit = 0; unit < surprises.length; unit++) {
      int cell = design.cellOfUnit()[unit];
      products += surprises[unit] * sums[cell];
      variance += surprises[unit] * surprises[unit] * squares[cell];
      sums[cell] += surprises[unit];
      squares[cell] += surprises[unit] * surprises[unit];
    }
    return variance > 0 && products / Math.sqrt(variance) > Switches.BLOCKS_DIFFER_FROM;
  }

  /** By cell, the units with a row that counts. */
  static int[] countUnits(Design design, int[] rows, IntPredicate counts) {
    int[] byCell = new int[design.blocks() * design.arms()];
    BitSet units = new BitSet();
    for (int k = 0; k < rows.length; k++) {
      if (counts.test(k)) {
        units.set(design.unitOfRow()[rows[k]]);
      }
    }
    units.stream().forEach(unit -> byCell[design.cellOfUnit()[unit]]++);
    return byCell;
  }

  /** A level that is fitted to the few units seen shrinks their residuals. This undoes it. */
  static double stretch(double units, double seen) {
    return Math.sqrt((1 - 1 / units) / (1 - 1 / seen));
  }

  /** Tells of blocks in which some arm has rows missing, and too few seen for a level. */
  public static void noteThin(Design design, IntPredicate isSeen, Notes notes) {
    if (!design.isBlocked()) {
      return;
    }
    int[] seenUnits = countUnits(design, PlainArrays.indices(design.rows()), isSeen);
    BitSet thin = new BitSet();
    for (int row = 0; row < design.rows(); row++) {
      if (!isSeen.test(row)
          && seenUnits[design.cellOfUnit()[design.unitOfRow()[row]]]
              < Switches.SEEN_FOR_OWN_LEVEL) {
        thin.set(design.blockOfRow()[row]);
      }
    }
    if (!thin.isEmpty()) {
      notes.note(
          thin.cardinality()
              + " of the "
              + design.blocks()
              + " blocks have too few outcomes seen in some arm to stand for those missing. Other"
              + " blocks stand in, which is right only if the covariates account for who is missing"
              + " there.");
    }
  }
}
