package io.github.crossestimation.data;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Other views of a design: some of its rows, or the same rows with something left unsaid. */
@Internal
public final class Designs {
  /** With fewer units than this in an arm, a block's units say too much about each other's arms. */
  private static final int UNITS_TO_SPLIT_BLOCK = 5;

  private static final int BLOCKS_TO_HOLD_OUT_WHOLE = 10;

  private Designs() {}

  /** Some of the rows, which must ascend, as if there had been no others. */
  public static Design pick(Design whole, int[] rows) {
    return rows.length == whole.rows() ? whole : pick(whole, rows, whole.arms.pick(rows));
  }

  private static Design pick(Design whole, int[] rows, Column.Categorical arms) {
    TrialIndices.Renumbered blocks =
        whole.blocks == null ? null : TrialIndices.Renumbered.of(whole.blocks.pick(rows));
    TrialIndices.Renumbered clusters =
        whole.clusters == null ? null : TrialIndices.Renumbered.of(whole.clusters.pick(rows));
    TrialIndices old = whole.indicesInTrial();
    TrialIndices indicesInTrial =
        new TrialIndices(
            PlainArrays.pick(old.rows(), rows),
            PlainArrays.pick(old.units(), clusters == null ? rows : clusters.oldCodes()),
            blocks == null ? old.blocks() : PlainArrays.pick(old.blocks(), blocks.oldCodes()));
    Design part =
        new Design(
            arms,
            blocks == null ? null : blocks.column(),
            clusters == null ? null : clusters.column(),
            null,
            new Origin(
                Arrays.stream(rows).map(whole::rowNumber).toArray(),
                indicesInTrial,
                null,
                null,
                whole.clustersSpanCells()
                    ? PlainArrays.pick(whole.independentUnitOfRow(), rows)
                    : null));
    double[] weights = whole.weights();
    return weights == null ? part : part.withWeights(PlainArrays.pick(weights, rows));
  }

  /** The design of a whole trial. {@code rowNumbers} is null if its rows are all those given. */
  public static Design of(
      Column.Categorical arms,
      Column.@Nullable Categorical blocks,
      Column.@Nullable Categorical clusters,
      int @Nullable [] rowNumbers,
      boolean counted) {
    Column.Categorical parts = clusters == null ? null : partsInCells(clusters, arms, blocks);
    int[] spanning =
        clusters == null || parts == null || parts.codes() == clusters.codes()
            ? null
            : clusters.codes();
    return new Design(
        arms, blocks, parts, null, new Origin(rowNumbers, null, null, null, spanning), counted);
  }

  /** Each cluster's parts in the arms of its blocks; the same object if every cluster has one. */
  private static Column.Categorical partsInCells(
      Column.Categorical clusters, Column.Categorical arms, Column.@Nullable Categorical blocks) {
    int[] cells = new int[arms.length()];
    Arrays.setAll(
        cells,
        row ->
            (blocks == null ? 0 : blocks.codes()[row]) * arms.levels().size() + arms.codes()[row]);
    int[] someCell = new int[clusters.levels().size()];
    IntStream.range(0, cells.length).forEach(row -> someCell[clusters.codes()[row]] = cells[row]);
    if (IntStream.range(0, cells.length)
        .allMatch(row -> someCell[clusters.codes()[row]] == cells[row])) {
      return clusters;
    }
    Map<Long, Integer> parts = new HashMap<>();
    List<String> labels = new ArrayList<>();
    int[] codes = new int[cells.length];
    for (int row = 0; row < codes.length; row++) {
      long pair = (long) cells[row] * someCell.length + clusters.codes()[row];
      codes[row] = parts.computeIfAbsent(pair, unused -> parts.size());
      if (codes[row] == labels.size()) {
        labels.add(clusters.levels().get(clusters.codes()[row]));
      }
    }
    return new Column.Categorical(codes, labels);
  }

  /**
   * A design of the same rows with some blocks merged. Each new block has the name of one of its
   * old ones.
   */
  static Design merging(Design design, int[] newOfOld, int[] oldOfNew) {
    TrialIndices old = design.indicesInTrial();
    return new Design(
        design.arms,
        new Column.Categorical(
            PlainArrays.pick(newOfOld, design.blockOfRow()),
            Arrays.stream(oldOfNew).mapToObj(design::blockLabel).toList()),
        design.clusters,
        design.weights(),
        new Origin(
            design.origin.rowNumbers(),
            new TrialIndices(old.rows(), old.units(), PlainArrays.pick(old.blocks(), oldOfNew))));
  }

  /** Two arms' rows, with the control still arm 0 and the other arm 1. */
  public static Design againstControl(Design design, int arm) {
    int[] rows =
        IntStream.range(0, design.rows())
            .filter(row -> design.armOfRow()[row] == 0 || design.armOfRow()[row] == arm)
            .toArray();
    Column.Categorical two =
        new Column.Categorical(
            Arrays.stream(rows).map(row -> design.armOfRow()[row] / arm).toArray(),
            List.of(design.armLabels().get(0), design.armLabels().get(arm)));
    return pick(design, rows, two);
  }

  /** A design of the same arms, with no blocks or clusters. */
  public static Design simple(Design design) {
    return new Design(
        design.arms, null, null, design.weights(), new Origin(design.origin.rowNumbers(), null));
  }

  /**
   * A design of the same blocks and clusters, with every row in the control: nothing in it tells
   * the assignment.
   */
  public static Design blind(Design design) {
    Column.Categorical control =
        new Column.Categorical(new int[design.rows()], design.armLabels().subList(0, 1));
    return new Design(control, design.blocks, design.clusters, design.weights(), design.origin);
  }

  public static Design oneArm(int rows) {
    return of(new Column.Categorical(new int[rows], List.of("")), null, null, null, false);
  }

  /**
   * A design for learning each row's own outcome from those that were seen; the others weigh 0.
   * Blocks and clusters are forgotten, but for being held out whole.
   */
  public static Design learningFrom(Design design, boolean[] seen) {
    TrialIndices ofRows =
        new TrialIndices(
            design.indicesInTrial().rows(), PlainArrays.indices(seen.length), new int[1]);
    return new Design(
            design.arms,
            null,
            null,
            null,
            new Origin(design.origin.rowNumbers(), ofRows, samplingGroups(design), null, null))
        .withWeights(
            IntStream.range(0, seen.length)
                .mapToDouble(row -> seen[row] ? design.weight(row) : 0)
                .toArray());
  }

  /**
   * A design of the same arms and blocks, with a row for each unit, which has its rows' mean
   * weight.
   */
  public static Design ofUnits(Design design) {
    double[] weights = design.weightsOfUnits();
    int[] sizes = design.rowsOfUnits();
    Arrays.setAll(weights, unit -> weights[unit] / sizes[unit]);
    return unweightedUnits(design).withWeights(weights);
  }

  /** A design of the same arms and blocks, with a row for each unit. */
  public static Design unweightedUnits(Design design) {
    int[] armOfUnit =
        Arrays.stream(design.cellOfUnit()).map(cell -> cell % design.arms()).toArray();
    int[] blockOfUnit =
        Arrays.stream(design.cellOfUnit()).map(cell -> cell / design.arms()).toArray();
    return new Design(
        new Column.Categorical(armOfUnit, design.armLabels()),
        design.blocks == null ? null : new Column.Categorical(blockOfUnit, design.blocks.levels()),
        null,
        null,
        Origin.NONE);
  }

  /** For each row, a number from 0 shared by the rows that a bootstrap must keep together. */
  public static int[] samplingGroups(Design design) {
    int[] inherited = design.origin.samplingGroups();
    if (inherited != null) {
      return inherited;
    }
    if (design.clustersSpanCells()) {
      return Labels.Coded.of(design.independentUnitOfRow()).codes();
    }
    int[] groups = new int[design.rows()];
    for (int i = 0; i < groups.length; i++) {
      int block = design.blockOfRow()[i];
      boolean whole =
          design.isPairLike(block)
              || (design.blocks() >= BLOCKS_TO_HOLD_OUT_WHOLE
                  && design.fewestUnits(block) < UNITS_TO_SPLIT_BLOCK);
      groups[i] = whole ? -1 - block : design.unitOfRow()[i];
    }
    return design.isBlocked() ? Labels.Coded.of(groups).codes() : groups;
  }
}
