package io.github.crossestimation.checks;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.UnitWeights;
import io.github.crossestimation.run.Switches;
import io.github.crossestimation.trial.Notes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Warns of blocks that weaken a comparison of arms. */
public final class BlockChecks {
  /** With over this share of the rows left out, the blocks may not be how arms were assigned. */
  private static final double MANY_LEFT_OUT = 0.05;

  private BlockChecks() {}

  /** Refuses what cannot be compared, and gives the warnings of blocks that lack an arm. */
  public static List<String> warningsOf(Design design) {
    Notes notes = new Notes();
    run(design, notes);
    return notes.warnings();
  }

  public static void run(Design design, Notes notes) {
    boolean uneven = design.isBlocked() && design.hasUnevenUnits();
    run(
        design.cellCounts(),
        uneven ? UnitWeights.of(design) : null,
        design.clustersSpanCells(),
        notes);
  }

  public static void run(CellCounts counts, @Nullable UnitWeights sizes, Notes notes) {
    run(counts, sizes, false, notes);
  }

  private static void run(
      CellCounts counts, @Nullable UnitWeights sizes, boolean clustersSpanCells, Notes notes) {
    if (!counts.isBlocked()) {
      return;
    }
    counts.requireComparableArms();
    for (int arm = 0; arm < counts.arms().size(); arm++) {
      warnOfAbsence(counts, arm, notes);
    }
    countLeftOut(counts, clustersSpanCells, notes);
    if (!clustersSpanCells) {
      noteLonePair(counts, notes);
    }
    if (sizes != null && sizes.moved(counts, block -> true) > Switches.POOL_IF_MOVED) {
      notes.note(
          !sizes.weighted()
              ? "Clusters in the same block differ much in size, so small ones count for more than"
                  + " their rows. If the effect depends on a cluster's size, the estimate leans"
                  + " toward that in small clusters, and the interval does not allow for it."
              : "Units in the same small block differ much in weight, so light ones count for more"
                  + " than their weights. If the effect depends on a unit's weight, the estimate"
                  + " leans toward that in light units, and the interval does not allow for it.");
    }
  }

  /** Where the arms are compared with the control in different blocks. */
  public static void noteIncompleteBlocks(Factorial factors, boolean inSubgroup, Notes notes) {
    if (!factors.names().isEmpty()) {
      notes.warn(
          "Some blocks lack a cell of the factorial, so its effects combine contrasts from"
              + " different blocks. They can be biased if effects differ between blocks.");
    } else if (inSubgroup) {
      // For the whole trial, warnOfAbsence names the blocks.
      notes.note(
          "Some blocks lack an arm, so each arm is compared with the control in the blocks that"
              + " have both. To compare two other arms, make one of them the control.");
    }
  }

  private static void warnOfAbsence(CellCounts counts, int arm, Notes notes) {
    List<String> lacking =
        IntStream.range(0, counts.blocks().size())
            .filter(block -> counts.rowsIn(block, arm) == 0)
            .mapToObj(counts.blocks()::get)
            .toList();
    if (!lacking.isEmpty()) {
      notes.warn(
          "Left out of the contrasts that need arm \""
              + counts.arms().get(arm)
              + "\", which "
              + (lacking.size() == 1 ? "it lacks: block " : "they lack: blocks ")
              + Labels.list(lacking)
              + (arm > 0 && counts.arms().size() > 2
                  ? ". That arm's mean is then over other blocks than the control's. To compare it"
                      + " with a third arm, make one of the two the control."
                  : "."));
    }
  }

  /** The periods of a stepped wedge are blocks by design, so only other blocks get the advice. */
  private static void countLeftOut(CellCounts counts, boolean clustersSpanCells, Notes notes) {
    long lost =
        IntStream.range(0, counts.blocks().size())
            .filter(block -> !counts.comparesArms(block))
            .mapToLong(counts::rowsInBlock)
            .sum();
    long all = Arrays.stream(counts.rows()).sum();
    if (lost > 0) {
      notes.note(
          "In all, "
              + lost
              + " of the "
              + all
              + " rows are in blocks that compare no arms, and count for nothing."
              + (!clustersSpanCells && (double) lost > MANY_LEFT_OUT * (double) all
                  ? " If the trial was balanced on these variables one at a time, as by"
                      + " minimization, give them as covariates instead."
                  : ""));
    }
  }

  private static void noteLonePair(CellCounts counts, Notes notes) {
    int[] pairs =
        counts.firstTwoBlocks(block -> counts.isPairLike(block) && counts.comparesArms(block));
    if (pairs.length == 1) {
      notes.note(
          "Block \""
              + counts.blocks().get(pairs[0])
              + "\" alone has a single "
              + counts.unitName()
              + " in some arm, which is taken to vary as those of the other blocks do.");
    }
  }
}
