package io.github.crossestimation.data;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import java.util.Arrays;

/** A split of the rows into folds numbered from 0. Immutable. */
public final class Folds {
  private final int[] foldOfRow;
  private final int count;

  private Folds(int[] foldOfRow, int count) {
    this.foldOfRow = foldOfRow;
    this.count = count;
  }

  /**
   * The split that puts rows with the same id in one fold. The folds are numbered in the order of
   * their ids.
   *
   * @throws IllegalArgumentException if there are fewer than two distinct ids
   */
  public static Folds of(int[] ids) {
    Labels.Coded coded = Labels.Coded.of(ids);
    return new Folds(
        coded.codes(), Require.atLeast("The number of folds", coded.distinct().length, 2));
  }

  /** Takes fold numbers without copying. */
  @Internal
  public static Folds wrap(int[] foldOfRow, int count) {
    return new Folds(foldOfRow, count);
  }

  /** Every row in one fold, for fits that hold nothing out. */
  @Internal
  public static Folds single(int rows) {
    return new Folds(new int[rows], 1);
  }

  /** The number of folds, which is 1 for a learner that is fitted without them. */
  public int count() {
    return count;
  }

  /**
   * The fold that holds a row out. Rows and folds are both numbered from 0.
   *
   * @throws IndexOutOfBoundsException if there is no such row
   */
  public int foldOf(int row) {
    return foldOfRow[row];
  }

  /** The folds of some rows, given how many rows these folds should be for. */
  @Internal
  public Folds pick(int[] rows, int among) {
    Require.length("folds", foldOfRow.length, among, "row");
    int[] picked = PlainArrays.pick(foldOfRow, rows);
    return Arrays.equals(picked, foldOfRow) ? this : of(picked);
  }

  /** Every row's fold, not copied. */
  @Internal
  public int[] ofRows() {
    return foldOfRow;
  }

  /** A copy of some labels of the rows, with -1 in one fold. */
  @Internal
  public int[] without(int fold, int[] labels) {
    int[] kept = new int[labels.length];
    for (int i = 0; i < kept.length; i++) {
      kept[i] = foldOfRow[i] == fold ? -1 : labels[i];
    }
    return kept;
  }

  /** For each row, a number from 0 shared by the rows in the same block and fold: its piece. */
  @Internal
  public int[] pieces(Design design) {
    if (!design.isBlocked()) {
      return foldOfRow;
    }
    Groups blocks = Groups.of(design.blockOfRow(), design.blocks());
    int[] pieces = new int[foldOfRow.length];
    int[] pieceOfFold = new int[count];
    Arrays.fill(pieceOfFold, -1);
    int next = 0;
    for (int block = 0; block < blocks.count(); block++) {
      int firstOfBlock = next;
      for (int row : blocks.members(block)) {
        if (pieceOfFold[foldOfRow[row]] < firstOfBlock) {
          pieceOfFold[foldOfRow[row]] = next++;
        }
        pieces[row] = pieceOfFold[foldOfRow[row]];
      }
    }
    return pieces;
  }

  /**
   * Whether each piece can be analysed as a block of its own: it is a whole block, or has two rows
   * in each of its block's arms. Clusters rule it out, as a mean over few of them is biased.
   */
  @Internal
  public boolean canActAsBlocks(Design design) {
    if (design.isClustered()) {
      return false;
    }
    int[] pieces = pieces(design);
    int pieceCount = Groups.countOf(pieces);
    int[] rowsInCell = new int[pieceCount * design.arms()];
    int[] blockOfPiece = new int[pieceCount];
    for (int i = 0; i < pieces.length; i++) {
      rowsInCell[pieces[i] * design.arms() + design.armOfRow()[i]]++;
      blockOfPiece[pieces[i]] = design.blockOfRow()[i];
    }
    for (int cell = 0; cell < pieceCount * design.arms(); cell++) {
      if (rowsInCell[cell]
          < Math.min(2, design.rowsIn(blockOfPiece[cell / design.arms()], cell % design.arms()))) {
        return false;
      }
    }
    return true;
  }

  /** Refuses folds that would let a row's cluster or pair inform its prediction. */
  @Internal
  public void requireFit(Design design) {
    Require.length("folds", foldOfRow.length, design.rows(), "row");
    int[] units = design.independentUnitOfRow();
    int[] foldOfUnit = new int[Groups.countOf(units)];
    int[] foldOfBlock = new int[design.blocks()];
    int[][] rowsInFold = new int[design.arms()][count];
    for (int i = 0; i < foldOfRow.length; i++) {
      foldOfUnit[units[i]] = foldOfRow[i];
      foldOfBlock[design.blockOfRow()[i]] = foldOfRow[i];
      rowsInFold[design.armOfRow()[i]][foldOfRow[i]]++;
    }
    for (int i = 0; i < foldOfRow.length; i++) {
      int block = design.blockOfRow()[i];
      if (foldOfUnit[units[i]] != foldOfRow[i]) {
        throw new IllegalArgumentException(
            "folds splits cluster \""
                + design.clusterLabel(design.unitOfRow()[i])
                + "\". Keep each cluster whole in one fold.");
      }
      if (foldOfBlock[block] != foldOfRow[i]
          && design.isPairLike(block)
          && !design.clustersSpanCells()) {
        throw new IllegalArgumentException(
            "folds splits block \""
                + design.blockLabel(block)
                + "\", which has a single "
                + design.unitName()
                + " in some arm. Keep such a block whole in one fold.");
      }
    }
    for (int arm = 0; arm < design.arms(); arm++) {
      int occupied = 0;
      for (int rows : rowsInFold[arm]) {
        occupied += rows > 0 ? 1 : 0;
      }
      if (occupied < 2) {
        throw new IllegalArgumentException(
            "folds puts all of arm \""
                + design.armLabels().get(arm)
                + "\" in one fold, which leaves none of it to learn from. Spread each arm over the"
                + " folds.");
      }
    }
  }
}
