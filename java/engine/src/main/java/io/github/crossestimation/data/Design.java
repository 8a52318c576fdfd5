package io.github.crossestimation.data;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Internal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How treatment was assigned. A unit is what was randomized: a cluster, or a row where there are
 * none. Arms, blocks and units are numbered from 0, and arm 0 is the control. The arrays that it
 * returns are its own, and must not be changed.
 */
@Internal
public final class Design {
  /** With fewer units than this in an arm, a block's units say too much about each other's arms. */
  private static final int UNITS_TO_SPLIT_BLOCK = 5;

  private static final int BLOCKS_TO_HOLD_OUT_WHOLE = 10;

  private final Column.Categorical arms;
  private final Column.@Nullable Categorical blocks;
  private final Column.@Nullable Categorical clusters;
  private final int @Nullable [] rowNumbers;
  private final int[] blockOfRow;
  private final int[] unitOfRow;
  private final int[] cellOfUnit;
  private final int[] rowsInCell;
  private final int[] unitsInCell;

  Design(
      Column.Categorical arms,
      Column.@Nullable Categorical blocks,
      Column.@Nullable Categorical clusters,
      int @Nullable [] rowNumbers) {
    this.rowNumbers = rowNumbers;
    this.arms = arms;
    this.blocks = blocks;
    this.clusters = clusters;
    int rows = arms.length();
    blockOfRow = blocks == null ? new int[rows] : blocks.codes();
    unitOfRow = clusters == null ? Vectors.indices(rows) : clusters.codes();
    cellOfUnit = new int[clusters == null ? rows : clusters.levels().size()];
    Heap.require(
        8.0 * blocks() * arms(), "A design of " + blocks() + " blocks and " + arms() + " arms");
    rowsInCell = new int[blocks() * arms()];
    unitsInCell = new int[rowsInCell.length];
    Arrays.fill(cellOfUnit, -1);
    for (int i = 0; i < rows; i++) {
      int cell = blockOfRow[i] * arms() + arms.codes()[i];
      int unit = unitOfRow[i];
      rowsInCell[cell]++;
      if (cellOfUnit[unit] < 0) {
        cellOfUnit[unit] = cell;
        unitsInCell[cell]++;
      } else if (cellOfUnit[unit] != cell) {
        throw splitCluster(unit, cellOfUnit[unit], cell);
      }
    }
    for (int arm = 0; arm < arms(); arm++) {
      if (unitsInArm(arm) < 2) {
        throw new IllegalArgumentException(
            "Arm \""
                + armLabels().get(arm)
                + "\" has "
                + (unitsInArm(arm) == 0 ? "no " : "only one ")
                + unitName()
                + ", but a variance needs at least two. Leave that arm out, or check the treatment"
                + " column.");
      }
    }
  }

  Design withBlocks(Column.Categorical newBlocks) {
    return new Design(arms, newBlocks, clusters, rowNumbers);
  }

  Design withClusters(Column.Categorical newClusters) {
    return new Design(arms, blocks, newClusters, rowNumbers);
  }

  Design withRowNumbers(int[] numbers) {
    return new Design(arms, blocks, clusters, numbers);
  }

  /** What messages call a row: its number from 1 in the user's data, before any were dropped. */
  public int rowNumber(int row) {
    return rowNumbers == null ? row + 1 : rowNumbers[row];
  }

  /** The same arms, as if there were no blocks or clusters. */
  public Design simple() {
    return isBlocked() || isClustered() ? new Design(arms, null, null, rowNumbers) : this;
  }

  /** The same arms and blocks, with a row for each unit. */
  Design ofUnits() {
    int[] armOfUnit = Arrays.stream(cellOfUnit).map(cell -> cell % arms()).toArray();
    int[] blockOfUnit = Arrays.stream(cellOfUnit).map(cell -> cell / arms()).toArray();
    return new Design(
        new Column.Categorical(armOfUnit, arms.levels()),
        blocks == null ? null : new Column.Categorical(blockOfUnit, blocks.levels()),
        null,
        null);
  }

  public int rows() {
    return arms.length();
  }

  public int arms() {
    return arms.levels().size();
  }

  public int blocks() {
    return blocks == null ? 1 : blocks.levels().size();
  }

  public int units() {
    return cellOfUnit.length;
  }

  public boolean isBlocked() {
    return blocks() > 1;
  }

  public boolean isClustered() {
    return clusters != null;
  }

  public String unitName() {
    return isClustered() ? "cluster" : "unit";
  }

  public List<String> armLabels() {
    return arms.levels();
  }

  public String blockLabel(int block) {
    return blocks == null ? "" : blocks.levels().get(block);
  }

  public int[] armOfRow() {
    return arms.codes();
  }

  public int[] blockOfRow() {
    return blockOfRow;
  }

  public int[] unitOfRow() {
    return unitOfRow;
  }

  /** Each unit's cell: its block times the number of arms, plus its arm. */
  public int[] cellOfUnit() {
    return cellOfUnit;
  }

  public int[] rowsOfUnits() {
    int[] sizes = new int[units()];
    for (int unit : unitOfRow) {
      sizes[unit]++;
    }
    return sizes;
  }

  public int rowsIn(int block, int arm) {
    return rowsInCell[block * arms() + arm];
  }

  public int unitsIn(int block, int arm) {
    return unitsInCell[block * arms() + arm];
  }

  public int rowsInBlock(int block) {
    int rows = 0;
    for (int arm = 0; arm < arms(); arm++) {
      rows += rowsIn(block, arm);
    }
    return rows;
  }

  public int unitsInArm(int arm) {
    int units = 0;
    for (int block = 0; block < blocks(); block++) {
      units += unitsIn(block, arm);
    }
    return units;
  }

  public int unitsInSmallestArm() {
    int fewest = Integer.MAX_VALUE;
    for (int arm = 0; arm < arms(); arm++) {
      fewest = Math.min(fewest, unitsInArm(arm));
    }
    return fewest;
  }

  /** The fewest units that a block has in any arm that it has at all. */
  public int fewestUnits(int block) {
    int fewest = Integer.MAX_VALUE;
    for (int arm = 0; arm < arms(); arm++) {
      if (unitsIn(block, arm) > 0) {
        fewest = Math.min(fewest, unitsIn(block, arm));
      }
    }
    return fewest;
  }

  /**
   * Whether a block has a single unit in some arm, as a pair does, and so no variance of its own.
   */
  public boolean isPairLike(int block) {
    return fewestUnits(block) == 1;
  }

  /** Whether a block holds the control and some other arm. */
  public boolean comparesArms(int block) {
    return rowsIn(block, 0) > 0 && rowsIn(block, 0) < rowsInBlock(block);
  }

  /** For each row, one over its arm's share of its block. */
  public double[] inverseShares() {
    double[] weights = new double[rows()];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = rowsInBlock(blockOfRow[i]) / (double) rowsIn(blockOfRow[i], armOfRow()[i]);
    }
    return weights;
  }

  /** For each row, a number from 0 shared by the rows that a bootstrap must keep together. */
  public int[] samplingGroups() {
    int[] groups = new int[rows()];
    for (int i = 0; i < groups.length; i++) {
      int block = blockOfRow[i];
      boolean whole =
          isPairLike(block)
              || (blocks() >= BLOCKS_TO_HOLD_OUT_WHOLE
                  && fewestUnits(block) < UNITS_TO_SPLIT_BLOCK);
      groups[i] = whole ? -1 - block : unitOfRow[i];
    }
    return isBlocked() ? Labels.Coded.of(groups).codes() : groups;
  }

  String clusterLabel(int unit) {
    return clusters == null ? "" : clusters.levels().get(unit);
  }

  private IllegalArgumentException splitCluster(int unit, int oneCell, int otherCell) {
    boolean twoArms = oneCell % arms() != otherCell % arms();
    List<String> places =
        twoArms
            ? List.of(armLabels().get(oneCell % arms()), armLabels().get(otherCell % arms()))
            : List.of(blockLabel(oneCell / arms()), blockLabel(otherCell / arms()));
    return new IllegalArgumentException(
        "Cluster \""
            + clusterLabel(unit)
            + "\" lies in two "
            + (twoArms ? "arms" : "blocks")
            + ": "
            + Labels.list(places)
            + ". A cluster is randomized as a whole, so give each one an id of its own.");
  }
}
