package io.github.crossestimation.scores;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.CellMoments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Measures variables from a summary, as {@link RowCells} does from rows. Its slots hold {@link
 * QuadraturePoints}.
 */
public final class MomentCells {
  private final List<Piece> pieces;
  private final Layout layout;

  /** By piece, its first slot in its arm. */
  private final int[] firstSlots;

  /**
   * One of a summary's cells, of which several may make up a stratum's arm.
   *
   * @param block its number in the counts; {@code wholeBlock}, that in the whole summary
   * @param firstUnit where its points begin, in a numbering of the whole summary's
   */
  public record Piece(
      int stratum,
      int arm,
      int block,
      int wholeBlock,
      int firstUnit,
      CellMoments moments,
      QuadraturePoints units) {}

  public MomentCells(List<Piece> pieces, CellCounts counts, boolean uneven) {
    this.pieces = pieces;
    int strata = 1 + pieces.stream().mapToInt(Piece::stratum).max().orElse(0);
    layout = new Layout(strata, counts.arms().size(), counts.isBlocked(), false, uneven);
    firstSlots = new int[pieces.size()];
    int[] slots = new int[layout.arms];
    for (int p = 0; p < firstSlots.length; p++) {
      Piece piece = pieces.get(p);
      firstSlots[p] = slots[piece.arm];
      slots[piece.arm] += piece.units.weights().length;
      layout.units[cellOf(piece)] += piece.moments.rows();
      layout.weights[cellOf(piece)] += piece.moments.weighted().weight();
      layout.workingVariance[cellOf(piece)] += Vectors.dot(piece.units.ones(), piece.units.ones());
      layout.blockOfStratum[piece.stratum] = piece.block;
      layout.wholeBlocks[piece.stratum] = piece.wholeBlock;
      layout.pairLike[piece.stratum] = counts.isPairLike(piece.block);
    }
    giveSlots(slots);
    countDf(uneven);
  }

  private int cellOf(Piece piece) {
    return layout.cell(piece.stratum, piece.arm);
  }

  private void giveSlots(int[] slots) {
    for (int arm = 0; arm < layout.arms; arm++) {
      layout.stratumOfSlot[arm] = new int[slots[arm]];
      layout.wholeUnits[arm] = new int[slots[arm]];
    }
    for (int p = 0; p < firstSlots.length; p++) {
      Piece piece = pieces.get(p);
      for (int k = 0; k < piece.units.weights().length; k++) {
        layout.stratumOfSlot[piece.arm][firstSlots[p] + k] = piece.stratum;
        layout.wholeUnits[piece.arm][firstSlots[p] + k] = piece.firstUnit + k;
      }
    }
  }

  private void countDf(boolean uneven) {
    Groups ofCells =
        Groups.of(pieces.stream().mapToInt(this::cellOf).toArray(), layout.units.length);
    for (int cell = 0; cell < layout.units.length; cell++) {
      if (layout.units[cell] > 0) {
        double total = layout.weights[cell];
        layout.setWeightVariance(cell, layout.workingVariance[cell]);
        layout.workingVariance[cell] /= total * total;
        layout.df[cell] = (double) (layout.units[cell] - 1);
        if (uneven && layout.units[cell] > 1) {
          List<QuadraturePoints> units =
              Arrays.stream(ofCells.members(cell)).mapToObj(p -> pieces.get(p).units).toList();
          layout.df[cell] =
              Math.max(
                  1,
                  Math.min(
                      layout.df[cell], weightedDf(units, total, layout.workingVariance[cell])));
        }
      }
    }
  }

  /**
   * The degrees of freedom of {@link WeightedCr2} for single rows, in which c is s / sqrt(1 - 2 s +
   * S) and e is c (S / 2 - s).
   */
  private static double weightedDf(List<QuadraturePoints> all, double total, double squares) {
    double diagonal = 0;
    double cc = 0;
    double ce = 0;
    double ee = 0;
    for (QuadraturePoints units : all) {
      for (int k = 0; k < units.weights().length; k++) {
        double share = units.weights()[k] / total;
        double square = (units.ones()[k] / total) * (units.ones()[k] / total);
        double corner = 1 - 2 * share + squares;
        double ratio = squares / 2 - share;
        diagonal += square * share * share * (1 - 4 * ratio * ratio / (corner * corner));
        cc += square / corner;
        ce += square / corner * ratio;
        ee += square / corner * ratio * ratio;
      }
    }
    return squares * squares / (diagonal + 2 * cc * ee + 2 * ce * ce);
  }

  /**
   * The quadrature points hold {@code each} variables for every column of the outcome: the column,
   * measured from its level, and then any predictions by arm.
   */
  public Measurements measure(double[] levels, int each) {
    List<Measurements.Measured> columns = new ArrayList<>();
    for (int c = 0; c < levels.length; c++) {
      Variable observed = measure(c * each, levels[c]);
      List<Variable> predictions =
          IntStream.range(c * each + 1, (c + 1) * each).mapToObj(k -> measure(k, 0)).toList();
      columns.add(
          predictions.isEmpty()
              ? Measurements.Measured.unadjusted(layout, observed)
              : new Measurements.Measured(observed, predictions));
    }
    return new Measurements(layout, columns);
  }

  /** Each cell is measured from one of its own pieces, so a constant deviates by exactly 0. */
  private Variable measure(int column, double level) {
    double[] origins = new double[layout.units.length];
    pieces.forEach(piece -> origins[cellOf(piece)] = piece.units.means()[column]);
    double[] means = origins.clone();
    for (Piece piece : pieces) {
      int cell = cellOf(piece);
      means[cell] +=
          piece.moments.weighted().weight()
              / layout.weights[cell]
              * (piece.units.means()[column] - origins[cell]);
    }
    double[][] deviations = new double[layout.arms][];
    Arrays.setAll(deviations, arm -> new double[layout.stratumOfSlot[arm].length]);
    for (int p = 0; p < firstSlots.length; p++) {
      Piece piece = pieces.get(p);
      QuadraturePoints units = piece.units;
      double total = layout.weights[cellOf(piece)];
      double gap = units.means()[column] - means[cellOf(piece)];
      for (int k = 0; layout.units[cellOf(piece)] > 1 && k < units.weights().length; k++) {
        double residual = units.values()[column][k] + gap * units.ones()[k];
        deviations[piece.arm][firstSlots[p] + k] = Cr2.adjust(residual, units.weights()[k], total);
      }
    }
    return new Variable(level, means, deviations);
  }
}
