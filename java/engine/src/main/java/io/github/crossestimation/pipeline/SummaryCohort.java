package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.BlockChecks;
import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.UnitWeights;
import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.moments.CellMoments;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.products.Centring;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.summary.Summary;
import io.github.crossestimation.summary.SummaryEncoding;
import io.github.crossestimation.trial.Notes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The cells of a summary that some outcomes have in common, with their columns and subgroups: a
 * {@link RowCohort} without rows.
 */
final class SummaryCohort {
  /** Blocks too small to be split fairly may hold this share of the rows without harm. */
  private static final double MOST_IN_PAIRS = 0.05;

  final SummaryPart whole;
  final SummaryEncoding encoding;
  final List<Group> groups = new ArrayList<>();

  /**
   * Each column's mean over all rows, from which predictions are measured, as they are for rows.
   */
  final double[] origin;

  /** The whole cohort or a subgroup. */
  record Group(Slice slice, SummaryPart part) {}

  SummaryCohort(SummaryPart whole) {
    this.whole = whole;
    whole.counts.requireTwoUnitsInEachArm();
    whole.counts.requireComparableArms();
    Moments all = merged(whole.cells(), CellMoments::plain);
    origin = all.means();
    encoding = new SummaryEncoding(whole.summary, all);
    groups.add(new Group(Slice.whole(whole.counts), whole));
    List<Summary.Dimension> variables = whole.summary.subgroups();
    for (int v = 0; v < variables.size(); v++) {
      for (int level = 0; level < variables.get(v).levels().size(); level++) {
        groups.add(subgroup(v, level));
      }
    }
  }

  private Group subgroup(int variable, int level) {
    Summary.Dimension own = whole.summary.subgroups().get(variable);
    SummaryPart part = whole.where(cell -> cell.level(variable) == level);
    return new Group(Slice.subgroup(own.name(), own.levels().get(level), part.counts), part);
  }

  /** Notes what is odd in the design. */
  void inspect(Notes notes) {
    int arms = whole.counts.arms().size();
    double scale = whole.weightScale();
    // In a block small enough to matter, few rows share a cell, so its mean weight serves for
    // theirs.
    UnitWeights sizes =
        new UnitWeights(
            whole.cells().mapToInt(cell -> whole.block(cell) * arms + whole.arm(cell)).toArray(),
            whole.cells().mapToDouble(cell -> (double) cell.moments().rows()).toArray(),
            whole
                .cells()
                .mapToDouble(
                    cell -> scale * cell.moments().weighted().weight() / cell.moments().rows())
                .toArray(),
            true);
    BlockChecks.run(whole.counts, whole.uneven ? sizes : null, notes);
  }

  /** Each arm's moments, of the summary's columns. */
  Moments[] byArm(Function<CellMoments, Moments> kind) {
    return IntStream.range(0, whole.counts.arms().size())
        .mapToObj(arm -> merged(whole.cells().filter(cell -> whole.arm(cell) == arm), kind))
        .toArray(Moments[]::new);
  }

  private static Moments merged(Stream<Summary.Cell> cells, Function<CellMoments, Moments> kind) {
    return Moments.merged(cells.map(Summary.Cell::moments).map(kind).toArray(Moments[]::new));
  }

  /** Whether each fold's piece of a block is analysed as a block of its own. */
  boolean foldsActAsBlocks() {
    return !whole.uneven && whole.pieces().canActAsBlocks();
  }

  /**
   * What learners are given, centred as {@link LinearData} centres rows.
   *
   * @param targets makes new moments, of the encoded columns and of what is to be learnt, from a
   *     cell's in an arm
   */
  LinearData forLearning(
      BiFunction<Moments, Integer, Moments> targets, boolean split, boolean crossFit) {
    CellCounts counts = whole.counts;
    int arms = counts.arms().size();
    int folds = split ? whole.summary.folds() : 1;
    int width = encoding.names().size() + 2;
    Heap.require(
        4 * Moments.bytes(width, arms * (folds + 1)),
        "A fit on a summary of " + encoding.names().size() + " columns");
    boolean centred = counts.isBlocked() && (!split || whole.pieces().canActAsBlocks());
    boolean byArm = LinearData.centresByArm(counts);
    Map<Integer, List<Summary.Cell>> pieces = new TreeMap<>();
    whole
        .cells()
        .forEach(
            cell ->
                pieces
                    .computeIfAbsent(
                        (whole.block(cell) * folds + (split ? cell.fold() : 0)) * arms
                            + (byArm ? whole.arm(cell) : 0),
                        unused -> new ArrayList<>())
                    .add(cell));
    Moments[][] sums = new Moments[arms][folds];
    for (List<Summary.Cell> piece : pieces.values()) {
      double[] centre =
          centred
              ? Moments.merged(
                      piece.stream()
                          .map(cell -> targets.apply(cell.moments().plain(), whole.arm(cell)))
                          .toArray(Moments[]::new))
                  .means()
              : null;
      for (Summary.Cell cell : piece) {
        Moments own = targets.apply(cell.moments().weighted(), whole.arm(cell));
        if (centre != null) {
          own.subtract(centre);
        }
        Moments[] ofArm = sums[whole.arm(cell)];
        int fold = split ? cell.fold() : 0;
        if (ofArm[fold] == null) {
          ofArm[fold] = own;
        } else {
          ofArm[fold].merge(own);
        }
      }
    }
    double scale = whole.weightScale();
    for (Moments[] ofArm : sums) {
      Arrays.setAll(ofArm, fold -> scale == 1 ? ofArm[fold] : ofArm[fold].reweighted(scale));
    }
    boolean withinFolds = crossFit && !counts.isBlocked() && foldsActAsBlocks();
    return LinearData.of(
        sums,
        counts.arms(),
        encoding.sources(),
        encoding.covariates(),
        withinFolds ? Centring.WITHIN_FOLDS : Centring.ACROSS_FOLDS,
        crossFit);
  }

  /** Refuses folds that are nearly empty, or that break up many pairs. */
  void requireUsableFolds() {
    CellCounts counts = whole.counts;
    long[][] rows = new long[counts.arms().size()][whole.summary.folds()];
    whole.cells().forEach(cell -> rows[whole.arm(cell)][cell.fold()] += cell.moments().rows());
    for (int arm = 0; arm < rows.length; arm++) {
      if (Arrays.stream(rows[arm]).anyMatch(count -> count < 2)) {
        throw new IllegalArgumentException(
            "Arm \""
                + counts.arms().get(arm)
                + "\", with "
                + counts.unitsInArm(arm)
                + " rows, has fewer than two in one of the summary's "
                + rows[arm].length
                + " folds. Check that each unit has an id of its own, and summarise with fewer"
                + " folds or analyse the rows in memory.");
      }
    }
    long inPairs =
        IntStream.range(0, counts.blocks().size())
            .filter(counts::isPairLike)
            .mapToLong(counts::rowsInBlock)
            .sum();
    if (inPairs > MOST_IN_PAIRS * whole.rows()) {
      throw new IllegalArgumentException(
          inPairs
              + " of the "
              + whole.rows()
              + " rows are in blocks with a single unit in some arm, as pairs are, and a summary's"
              + " folds would split those. Analyse the rows in memory, or use the learner"
              + " LeastSquares.separate() without cross-fitting.");
    }
  }
}
