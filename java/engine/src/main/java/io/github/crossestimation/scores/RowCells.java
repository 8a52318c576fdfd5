package io.github.crossestimation.scores;

import io.github.crossestimation.data.BlockPools;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.data.TrialIndices;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Heap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts rows into cells, and measures variables there. A unit's deviation is the sum of its rows'
 * residuals about the cell's mean, as {@link Cr2} adjusts them.
 */
public final class RowCells {
  private final Design design;
  private final Layout layout;

  /** Each row's cell, or -1 for a row that is left out. */
  private final int[] cellOfRow;

  private final int[] someRowOfCell;
  private final int[] slotOfUnit;

  /** By row: what CR2 multiplies its residual by, in its unit's deviation. */
  private final double[] adjustments;

  /** A row is left out if its stratum is negative or its weight 0. */
  public RowCells(Design design, int[] stratumOfRow) {
    this.design = design;
    int strata = Groups.countOf(stratumOfRow);
    Heap.require(
        8.0 * strata * design.arms() * 8,
        "A design of " + strata + " blocks and " + design.arms() + " arms");
    layout =
        new Layout(
            strata,
            design.arms(),
            design.isBlocked(),
            design.isClustered(),
            design.hasUnevenUnits());
    cellOfRow = new int[design.rows()];
    someRowOfCell = new int[layout.units.length];
    slotOfUnit = new int[design.units()];
    adjustments = new double[design.rows()];
    int[] cellOfUnit = new int[design.units()];
    double[] weightOfUnit = new double[design.units()];
    sortRows(stratumOfRow, cellOfUnit, weightOfUnit);
    TrialIndices whole = design.indicesInTrial();
    giveSlots(cellOfUnit, whole);
    for (int stratum = 0; stratum < strata; stratum++) {
      layout.pairLike[stratum] = design.isPairLike(layout.blockOfStratum[stratum]);
      layout.wholeBlocks[stratum] = whole.blocks()[layout.blockOfStratum[stratum]];
    }
    if (design.clustersSpanCells()) {
      layout.spans = spans(weightOfUnit);
    }
    if (layout.blocked && layout.uneven) {
      measureWeights(cellOfUnit, weightOfUnit);
    }
    WeightedCr2 weighted =
        design.weights() == null ? null : new WeightedCr2(design, layout, cellOfRow, cellOfUnit);
    setAdjustments(weightOfUnit, design.isClustered() ? weighted : null);
    if (weighted != null) {
      System.arraycopy(weighted.df, 0, layout.df, 0, layout.df.length);
    } else if (design.isClustered()) {
      countDfOfClusters(cellOfUnit, weightOfUnit);
    }
  }

  /** The cells that an estimate needs: by block, or by pool of small blocks. */
  public static RowCells byBlock(Design design) {
    RowCells cells = new RowCells(design.pooled(), design.pooled().blockOfRow());
    BlockPools pools = design.pools();
    if (pools != null) {
      int[][] blockOfSlot = new int[design.arms()][];
      Arrays.setAll(blockOfSlot, arm -> new int[cells.layout.stratumOfSlot[arm].length]);
      double[] weights = new double[design.blocks()];
      for (int i = 0; i < design.rows(); i++) {
        int block = design.blockOfRow()[i];
        blockOfSlot[design.armOfRow()[i]][cells.slotOfUnit[design.unitOfRow()[i]]] = block;
        weights[block] += design.weight(i);
      }
      cells.layout.nesting =
          new Layout.Nesting(pools, blockOfSlot, design.indicesInTrial().blocks(), weights);
    }
    return cells;
  }

  public Layout layout() {
    return layout;
  }

  /** Each cell is measured from one of its own rows, so a constant deviates by exactly 0. */
  public Variable measure(double[] values) {
    double[] origins = new double[someRowOfCell.length];
    for (int cell = 0; cell < origins.length; cell++) {
      origins[cell] = values[someRowOfCell[cell]];
    }
    double[] means = new double[origins.length];
    for (int i = 0; i < values.length; i++) {
      if (cellOfRow[i] >= 0) {
        means[cellOfRow[i]] += design.weight(i) * (values[i] - origins[cellOfRow[i]]);
      }
    }
    for (int cell = 0; cell < means.length; cell++) {
      means[cell] /= layout.units[cell] > 0 ? layout.weights[cell] : 1;
    }
    double[][] deviations = deviations(values, origins, means);
    double level = Descriptives.mean(values);
    for (int cell = 0; cell < means.length; cell++) {
      means[cell] += layout.units[cell] > 0 ? origins[cell] - level : 0;
    }
    return new Variable(level, means, deviations);
  }

  /** An outcome's columns, with no predictions. */
  public Measurements unadjusted(List<double[]> columns) {
    List<Measurements.Measured> measured = new ArrayList<>();
    for (double[] column : columns) {
      measured.add(Measurements.Measured.unadjusted(layout, measure(column)));
    }
    return new Measurements(layout, measured);
  }

  /** A column with predictions by arm and row. Arms that share an array share its measure. */
  public Measurements.Measured measure(Variable observed, double[][] predictions) {
    Heap.require(
        32.0 * predictions.length * ((double) design.units() + someRowOfCell.length),
        "Adjusting " + predictions.length + " arms of " + design.rows() + " rows in all");
    List<Variable> measured = new ArrayList<>();
    for (int arm = 0; arm < predictions.length; arm++) {
      boolean shared = arm > 0 && predictions[arm] == predictions[0];
      measured.add(shared ? measured.get(0) : measure(predictions[arm]));
    }
    return new Measurements.Measured(observed, measured);
  }

  private double[][] deviations(double[] values, double[] origins, double[] offsets) {
    int[] armOfRow = design.armOfRow();
    int[] unitOfRow = design.unitOfRow();
    double[][] deviations = new double[layout.arms][];
    for (int arm = 0; arm < layout.arms; arm++) {
      deviations[arm] = new double[layout.stratumOfSlot[arm].length];
    }
    for (int i = 0; i < values.length; i++) {
      int cell = cellOfRow[i];
      if (cell >= 0) {
        int slot = slotOfUnit[unitOfRow[i]];
        deviations[armOfRow[i]][slot] +=
            adjustments[i] * (values[i] - origins[cell] - offsets[cell]);
      }
    }
    return deviations;
  }

  private void sortRows(int[] stratumOfRow, int[] cellOfUnit, double[] weightOfUnit) {
    Arrays.fill(cellOfUnit, -1);
    for (int i = 0; i < cellOfRow.length; i++) {
      double weight = design.weight(i);
      int cell =
          stratumOfRow[i] < 0 || weight == 0
              ? -1
              : layout.cell(stratumOfRow[i], design.armOfRow()[i]);
      cellOfRow[i] = cell;
      if (cell >= 0) {
        int unit = design.unitOfRow()[i];
        someRowOfCell[cell] = i;
        layout.blockOfStratum[stratumOfRow[i]] = design.blockOfRow()[i];
        layout.units[cell] += cellOfUnit[unit] < 0 ? 1 : 0;
        layout.weights[cell] += weight;
        layout.workingVariance[cell] += weight * weight;
        cellOfUnit[unit] = cell;
        weightOfUnit[unit] += weight;
      }
    }
    for (int cell = 0; cell < layout.units.length; cell++) {
      if (layout.units[cell] > 0) {
        layout.workingVariance[cell] /= layout.weights[cell] * layout.weights[cell];
        layout.df[cell] = (double) (layout.units[cell] - 1);
      }
    }
  }

  private Layout.Spans spans(double[] weightOfUnit) {
    int[][] clusters = new int[layout.arms][];
    double[][] weights = new double[layout.arms][];
    Arrays.setAll(clusters, arm -> new int[layout.stratumOfSlot[arm].length]);
    Arrays.setAll(weights, arm -> new double[clusters[arm].length]);
    for (int row = 0; row < cellOfRow.length; row++) {
      if (cellOfRow[row] >= 0) {
        int unit = design.unitOfRow()[row];
        clusters[design.armOfRow()[row]][slotOfUnit[unit]] = design.independentUnitOfRow()[row];
        weights[design.armOfRow()[row]][slotOfUnit[unit]] = weightOfUnit[unit];
      }
    }
    return new Layout.Spans(
        clusters,
        weights,
        IntStream.range(0, layout.arms).mapToLong(design::independentUnitsIn).toArray());
  }

  private void measureWeights(int[] cellOfUnit, double[] weightOfUnit) {
    double[] squares = new double[layout.units.length];
    for (int unit = 0; unit < cellOfUnit.length; unit++) {
      if (cellOfUnit[unit] >= 0) {
        squares[cellOfUnit[unit]] += weightOfUnit[unit] * weightOfUnit[unit];
      }
    }
    for (int cell = 0; cell < squares.length; cell++) {
      layout.setWeightVariance(cell, squares[cell]);
    }
  }

  private void giveSlots(int[] cellOfUnit, TrialIndices whole) {
    int[] slots = new int[layout.arms];
    for (int unit = 0; unit < cellOfUnit.length; unit++) {
      slotOfUnit[unit] = cellOfUnit[unit] < 0 ? -1 : slots[cellOfUnit[unit] % layout.arms]++;
    }
    for (int arm = 0; arm < layout.arms; arm++) {
      layout.wholeUnits[arm] = new int[slots[arm]];
      layout.stratumOfSlot[arm] = new int[slots[arm]];
    }
    for (int unit = 0; unit < cellOfUnit.length; unit++) {
      int cell = cellOfUnit[unit];
      if (cell >= 0) {
        layout.stratumOfSlot[cell % layout.arms][slotOfUnit[unit]] = cell / layout.arms;
        layout.wholeUnits[cell % layout.arms][slotOfUnit[unit]] = whole.units()[unit];
      }
    }
  }

  private void setAdjustments(double[] weightOfUnit, @Nullable WeightedCr2 clusters) {
    for (int i = 0; i < adjustments.length; i++) {
      if (cellOfRow[i] >= 0) {
        int unit = design.unitOfRow()[i];
        double total = layout.weights[cellOfRow[i]];

        adjustments[i] =
            clusters != null
                ? clusters.adjust(unit, design.weight(i) / total)
                : Cr2.adjust(design.weight(i), weightOfUnit[unit], total);
      }
    }
  }

  private void countDfOfClusters(int[] cellOfUnit, double[] weightOfUnit) {
    Groups cells = Groups.of(cellOfUnit, layout.units.length);
    for (int cell = 0; cell < cells.count(); cell++) {
      if (cells.size(cell) > 1) {
        layout.df[cell] = Cr2.degreesOfFreedom(PlainArrays.pick(weightOfUnit, cells.members(cell)));
      }
    }
  }
}
