package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.run.Inestimable;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Refuses blocks that leave an arm with no comparison, and tells of those that weaken one. */
public final class BlockChecks {
  /** The share of all weight that may move from large clusters to small ones without a note. */
  private static final double MOST_WEIGHT_MOVED = 0.05;

  private BlockChecks() {}

  /** Refuses what cannot be compared, and gives the warnings of blocks that lack an arm. */
  public static List<String> warningsOf(Design design) {
    Notes notes = new Notes();
    run(design, notes);
    return List.copyOf(notes.warnings);
  }

  static void run(Design design, Notes notes) {
    if (!design.isBlocked()) {
      return;
    }
    requireComparable(design);
    for (int arm = 0; arm < design.arms(); arm++) {
      warnOfAbsence(design, arm, notes);
    }
    noteLonePair(design, notes);
    if (design.hasUnevenUnits() && weightMoved(design) > MOST_WEIGHT_MOVED) {
      notes.notes.add(
          design.weights() == null
              ? "Clusters in the same block differ much in size, so small ones count for more than"
                  + " their rows. If the effect depends on a cluster's size, the estimate leans"
                  + " toward that in small clusters, and the interval does not allow for it."
              : "Units in the same small block differ much in weight, so light ones count for more"
                  + " than their weights. If the effect depends on a unit's weight, the estimate"
                  + " leans toward that in light units, and the interval does not allow for it.");
    }
  }

  static void requireComparable(Design design) {
    for (int arm = 1; design.isBlocked() && arm < design.arms(); arm++) {
      requireComparable(design, arm);
    }
  }

  /**
   * The few clusters that an arm has in a block stand for all the block's rows, whatever their own
   * sizes. This compares each one's weight, beside average companions, with its rows.
   */
  private static double weightMoved(Design design) {
    double[] rowsOfBlock = new double[design.blocks()];
    double[] unitsOfBlock = new double[design.blocks()];
    double[] sizes = design.weightsOfUnits();
    for (int unit = 0; unit < sizes.length; unit++) {
      rowsOfBlock[design.cellOfUnit()[unit] / design.arms()] += sizes[unit];
      unitsOfBlock[design.cellOfUnit()[unit] / design.arms()]++;
    }
    double moved = 0;
    for (int unit = 0; unit < sizes.length; unit++) {
      int block = design.cellOfUnit()[unit] / design.arms();
      double inArm = design.unitsIn(block, design.cellOfUnit()[unit] % design.arms());
      double companion = (rowsOfBlock[block] - sizes[unit]) / Math.max(1, unitsOfBlock[block] - 1);
      double shareOfArm = sizes[unit] / (sizes[unit] + (inArm - 1) * companion);
      moved +=
          Math.abs(rowsOfBlock[block] * shareOfArm * inArm / unitsOfBlock[block] - sizes[unit]);
    }
    return moved / 2 / design.rows();
  }

  private static int[] firstTwo(Design design, IntPredicate wanted) {
    return IntStream.range(0, design.blocks()).filter(wanted).limit(2).toArray();
  }

  private static void requireComparable(Design design, int arm) {
    int[] comparing =
        firstTwo(design, block -> design.rowsIn(block, 0) > 0 && design.rowsIn(block, arm) > 0);
    if (comparing.length == 0 || (comparing.length == 1 && design.isPairLike(comparing[0]))) {
      throw new Inestimable(
          (comparing.length == 0 ? "No block" : "Only one small block")
              + " holds both arm \""
              + design.armLabels().get(arm)
              + "\" and the control, so they cannot be compared.",
          "Check that blocks names the groups within which treatment was assigned.");
    }
  }

  private static void warnOfAbsence(Design design, int arm, Notes notes) {
    List<String> lacking =
        IntStream.range(0, design.blocks())
            .filter(block -> design.rowsIn(block, arm) == 0)
            .mapToObj(design::blockLabel)
            .toList();
    if (!lacking.isEmpty()) {
      notes.warnings.add(
          "Left out of the contrasts that need arm \""
              + design.armLabels().get(arm)
              + "\", which "
              + (lacking.size() == 1 ? "it lacks: block " : "they lack: blocks ")
              + Labels.list(lacking)
              + (arm > 0 && design.arms() > 2
                  ? ". That arm's mean is then over other blocks than the control's; compare them"
                      + " through the effects."
                  : "."));
    }
  }

  private static void noteLonePair(Design design, Notes notes) {
    int[] pairs = firstTwo(design, block -> design.isPairLike(block) && design.comparesArms(block));
    if (pairs.length == 1) {
      notes.notes.add(
          "Block \""
              + design.blockLabel(pairs[0])
              + "\" alone has a single "
              + design.unitName()
              + " in some arm, which is taken to vary as those of the other blocks do.");
    }
  }
}
