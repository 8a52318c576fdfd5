package io.github.crossestimation.missing;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Switches;
import io.github.crossestimation.trial.Notes;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * How an arm of a block stands for its own missing rows, so that the models of a missing outcome or
 * of dropout need not know the blocks. {@code rows} are those of a design that are in question, and
 * functions take a place among them.
 */
public final class BlockLevels {
  /** A row of another arm counts for half where so many others are seen in the row's own. */
  private static final double HALVED_AT = 3;

  private BlockLevels() {}

  /**
   * By place, the mean residual of the other units seen in its block. It does not depend on whether
   * the row itself is seen, so it adds no bias however small the blocks are. Other arms count for
   * less as the row's own has more seen. A pair's single units get 0, since one residual is mostly
   * noise.
   *
   * @param weight 0 for a row that was not seen
   */
  static double[] ofOthers(
      Design design, int[] rows, IntToDoubleFunction weight, IntToDoubleFunction residual) {
    // By unit, then by cell, and then by block: the seen rows' count, weight and weighted residual.
    int cells = design.blocks() * design.arms();
    double[][] sums = new double[3][design.units() + cells + design.blocks()];
    int[][] places = new int[3][rows.length];
    for (int k = 0; k < rows.length; k++) {
      int unit = design.unitOfRow()[rows[k]];
      places[0][k] = unit;
      places[1][k] = design.units() + design.cellOfUnit()[unit];
      places[2][k] = design.units() + cells + design.blockOfRow()[rows[k]];
      double own = weight.applyAsDouble(k);
      for (int level = 0; own > 0 && level < places.length; level++) {
        sums[0][places[level][k]]++;
        sums[1][places[level][k]] += own;
        sums[2][places[level][k]] += own * residual.applyAsDouble(k);
      }
    }
    double[] means = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      int unit = places[0][k];
      int cell = places[1][k];
      int block = places[2][k];
      double share = HALVED_AT / (HALVED_AT + sums[0][cell] - sums[0][unit]);
      IntToDoubleFunction ofOthers =
          s -> sums[s][cell] - sums[s][unit] + share * (sums[s][block] - sums[s][cell]);
      boolean single = design.unitsIn(design.blockOfRow()[rows[k]], design.armOfRow()[rows[k]]) < 2;
      if (!single && sums[0][block] > sums[0][unit]) {
        means[k] = ofOthers.applyAsDouble(2) / ofOthers.applyAsDouble(1);
      }
    }
    return means;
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
