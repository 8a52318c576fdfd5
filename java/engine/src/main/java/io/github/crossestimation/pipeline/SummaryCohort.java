package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.CellMoments;
import io.github.crossestimation.data.Census;
import io.github.crossestimation.data.Moments;
import io.github.crossestimation.data.Summary;
import io.github.crossestimation.data.SummaryEncoding;
import io.github.crossestimation.data.UnitWeights;
import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.linear.products.Centring;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Inestimable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The cells of a summary that some outcomes have in common, with their columns and subgroups: a
 * {@link Cohort} without rows.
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

  /**
   * The whole cohort or a subgroup.
   *
   * @param part null if it is too small to estimate
   * @param remark why; or what was left out of it; or empty
   */
  record Group(Slice slice, @Nullable SummaryPart part, String remark) {}

  SummaryCohort(SummaryPart whole) {
    this.whole = whole;
    whole.census.requireTwoUnitsInEachArm();
    BlockChecks.requireComparable(whole.census);
    Moments all = merged(whole.cells(), CellMoments::plain);
    origin = all.means();
    encoding = new SummaryEncoding(whole.summary, all);
    groups.add(new Group(Slice.of("", Slice.OVERALL, whole.census), whole, ""));
    List<Summary.Dimension> variables = whole.summary.subgroups();
    for (int v = 0; v < variables.size(); v++) {
      for (int level = 0; level < variables.get(v).levels().size(); level++) {
        groups.add(subgroup(v, level));
      }
    }
  }

  private Group subgroup(int variable, int level) {
    Summary.Dimension own = whole.summary.subgroups().get(variable);
    String label = Slice.label(own.name(), own.levels().get(level));
    SummaryPart part = whole.where(cell -> cell.level(variable) == level);
    try {
      part.census.requireTwoUnitsInEachArm();
      BlockChecks.requireComparable(part.census);
      Slice slice = Slice.of(own.name(), label, part.census);
      return new Group(slice, part, slice.remarkOnLoss(part.rows()));
    } catch (Inestimable tooSmall) {
      return new Group(Slice.ofAll(own.name(), label, part.census), null, tooSmall.reason());
    }
  }

  /** Notes what is odd in the design. */
  void inspect(Notes notes) {
    int arms = whole.census.arms().size();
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
    BlockChecks.run(whole.census, whole.uneven ? sizes : null, notes);
    for (Group group : groups) {
      if (group.part() != null && !group.remark().isEmpty()) {
        notes.within(group.slice(), group.remark());
      }
    }
  }

  /** Each arm's moments, of the summary's columns. */
  Moments[] byArm(Function<CellMoments, Moments> kind) {
    return IntStream.range(0, whole.census.arms().size())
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
    Census census = whole.census;
    int arms = census.arms().size();
    int folds = split ? whole.summary.folds() : 1;
    int width = encoding.names().size() + 2;
    Heap.require(
        4 * Moments.bytes(width, arms * (folds + 1)),
        "A fit on a summary of " + encoding.names().size() + " columns");
    boolean centred = census.isBlocked() && (!split || whole.pieces().canActAsBlocks());
    boolean byArm = LinearData.centresByArm(census);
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
    boolean withinFolds = crossFit && !census.isBlocked() && foldsActAsBlocks();
    return LinearData.of(
        sums,
        census.arms(),
        encoding,
        withinFolds ? Centring.WITHIN_FOLDS : Centring.ACROSS_FOLDS,
        crossFit);
  }

  /** Refuses folds that are nearly empty, or that break up many pairs. */
  void requireUsableFolds() {
    Census census = whole.census;
    long[][] rows = new long[census.arms().size()][whole.summary.folds()];
    whole.cells().forEach(cell -> rows[whole.arm(cell)][cell.fold()] += cell.moments().rows());
    for (int arm = 0; arm < rows.length; arm++) {
      if (Arrays.stream(rows[arm]).anyMatch(count -> count < 2)) {
        throw new IllegalArgumentException(
            "Arm \""
                + census.arms().get(arm)
                + "\", with "
                + census.unitsInArm(arm)
                + " rows, has fewer than two in one of the summary's "
                + rows[arm].length
                + " folds. Check that each unit has an id of its own, and summarise with fewer"
                + " folds or analyse the rows in memory.");
      }
    }
    long inPairs =
        IntStream.range(0, census.blocks().size())
            .filter(census::isPairLike)
            .mapToLong(census::rowsInBlock)
            .sum();
    if (inPairs > MOST_IN_PAIRS * whole.rows()) {
      throw new IllegalArgumentException(
          inPairs
              + " of the "
              + whole.rows()
              + " rows are in blocks with a single unit in some arm, as pairs are, and a summary's"
              + " folds would split those. Analyse the rows in memory, or use the learner \"ols\""
              + " without cross-fitting.");
    }
  }
}
