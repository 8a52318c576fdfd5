package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.scores.MomentCells;
import io.github.crossestimation.scores.QuadraturePoints;
import io.github.crossestimation.summary.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Some of a summary's cells, as a design of their own: those that have an outcome, or a subgroup of
 * them.
 */
final class SummaryPart {
  final Summary summary;

  /** Their places in the summary. */
  final int[] places;

  final CellCounts counts;

  /** Whether the rows differ in weight. */
  final boolean uneven;

  /** The analysis's number for each of the summary's arms and blocks. */
  private final int[] arms;

  private final int[] blocks;

  /** {@code armOrder} has the control first. */
  SummaryPart(Summary summary, int[] places, List<String> armOrder) {
    this.summary = summary;
    this.places = places;
    arms = summary.arms().stream().mapToInt(armOrder::indexOf).toArray();
    int[] present = cells().mapToInt(Summary.Cell::block).distinct().sorted().toArray();
    blocks = new int[summary.blocks().size()];
    for (int block = 0; block < present.length; block++) {
      blocks[present[block]] = block;
    }
    long[] rows = new long[present.length * arms.length];
    cells().forEach(cell -> rows[block(cell) * arms.length + arm(cell)] += cell.moments().rows());
    counts =
        new CellCounts(
            armOrder,
            Arrays.stream(present).mapToObj(summary.blocks()::get).toList(),
            rows,
            rows,
            false);
    uneven =
        cells().mapToDouble(cell -> cell.moments().leastWeight()).min().orElse(0)
            < cells().mapToDouble(cell -> cell.moments().mostWeight()).max().orElse(0);
  }

  Stream<Summary.Cell> cells() {
    return Arrays.stream(places).mapToObj(summary.cells()::get);
  }

  SummaryPart where(Predicate<Summary.Cell> wanted) {
    return new SummaryPart(
        summary,
        Arrays.stream(places).filter(place -> wanted.test(summary.cells().get(place))).toArray(),
        counts.arms());
  }

  int arm(Summary.Cell cell) {
    return arms[cell.arm()];
  }

  int block(Summary.Cell cell) {
    return blocks[cell.block()];
  }

  long rows() {
    return Arrays.stream(counts.rows()).sum();
  }

  /** What makes the weights average 1, as those of rows do. */
  double weightScale() {
    return rows() / cells().mapToDouble(cell -> cell.moments().weighted().weight()).sum();
  }

  /**
   * As {@link Folds#pieces} and {@link Folds#canActAsBlocks}: by block and fold, a number from 0,
   * or -1 if it is empty.
   */
  record Pieces(int[] numbers, boolean canActAsBlocks) {}

  Pieces pieces() {
    int folds = summary.folds();
    long[][] rows = new long[counts.blocks().size() * folds][arms.length];
    cells()
        .forEach(
            cell -> rows[block(cell) * folds + cell.fold()][arm(cell)] += cell.moments().rows());
    int[] numbers = new int[rows.length];
    int count = 0;
    boolean filled = true;
    for (int piece = 0; piece < rows.length; piece++) {
      boolean empty = Arrays.stream(rows[piece]).sum() == 0;
      numbers[piece] = empty ? -1 : count++;
      for (int arm = 0; !empty && arm < arms.length; arm++) {
        filled &= rows[piece][arm] >= Math.min(2, counts.rowsIn(piece / folds, arm));
      }
    }
    return new Pieces(numbers, filled);
  }

  /** {@code units} are each cell's, and no cell has more than {@code mostUnits}. */
  MomentCells measured(Strata strata, List<QuadraturePoints> units, int mostUnits) {
    boolean whole = strata == Strata.NONE;
    int[] pieces = strata == Strata.FOLDS ? pieces().numbers() : new int[0];
    List<MomentCells.Piece> all = new ArrayList<>();
    for (int k = 0; k < places.length; k++) {
      Summary.Cell cell = summary.cells().get(places[k]);
      int block = whole ? 0 : block(cell);
      int stratum = strata == Strata.FOLDS ? pieces[block * summary.folds() + cell.fold()] : block;
      all.add(
          new MomentCells.Piece(
              stratum,
              arm(cell),
              block,
              cell.block(),
              places[k] * mostUnits,
              cell.moments(),
              units.get(k)));
    }
    long[] rows = IntStream.range(0, arms.length).mapToLong(counts::unitsInArm).toArray();
    return new MomentCells(
        all,
        whole ? new CellCounts(counts.arms(), List.of(""), rows, rows, false) : counts,
        uneven);
  }
}
