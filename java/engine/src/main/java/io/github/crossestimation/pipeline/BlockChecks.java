package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Census;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.UnitWeights;
import io.github.crossestimation.run.Inestimable;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Refuses blocks that leave an arm with no comparison, and tells of those that weaken one. */
public final class BlockChecks {
  private BlockChecks() {}

  /** Refuses what cannot be compared, and gives the warnings of blocks that lack an arm. */
  public static List<String> warningsOf(Design design) {
    Notes notes = new Notes();
    run(design, notes);
    return List.copyOf(notes.warnings);
  }

  static void run(Design design, Notes notes) {
    boolean uneven = design.isBlocked() && design.hasUnevenUnits();
    run(design.census(), uneven ? UnitWeights.of(design) : null, notes);
  }

  static void run(Census census, @Nullable UnitWeights sizes, Notes notes) {
    if (!census.isBlocked()) {
      return;
    }
    requireComparable(census);
    for (int arm = 0; arm < census.arms().size(); arm++) {
      warnOfAbsence(census, arm, notes);
    }
    noteLonePair(census, notes);
    if (sizes != null && sizes.moved(census, block -> true) > UnitWeights.MOST_MOVED) {
      notes.notes.add(
          !sizes.weighted()
              ? "Clusters in the same block differ much in size, so small ones count for more than"
                  + " their rows. If the effect depends on a cluster's size, the estimate leans"
                  + " toward that in small clusters, and the interval does not allow for it."
              : "Units in the same small block differ much in weight, so light ones count for more"
                  + " than their weights. If the effect depends on a unit's weight, the estimate"
                  + " leans toward that in light units, and the interval does not allow for it.");
    }
  }

  static void requireComparable(Census census) {
    for (int arm = 1; census.isBlocked() && arm < census.arms().size(); arm++) {
      requireComparable(census, arm);
    }
  }

  private static int[] firstTwo(Census census, IntPredicate wanted) {
    return IntStream.range(0, census.blocks().size()).filter(wanted).limit(2).toArray();
  }

  private static void requireComparable(Census census, int arm) {
    int[] comparing =
        firstTwo(census, block -> census.rowsIn(block, 0) > 0 && census.rowsIn(block, arm) > 0);
    if (comparing.length == 0 || (comparing.length == 1 && census.isPairLike(comparing[0]))) {
      throw new Inestimable(
          (comparing.length == 0 ? "No block" : "Only one small block")
              + " holds both arm \""
              + census.arms().get(arm)
              + "\" and the control, so they cannot be compared.",
          "Check that blocks names the groups within which treatment was assigned.");
    }
  }

  private static void warnOfAbsence(Census census, int arm, Notes notes) {
    List<String> lacking =
        IntStream.range(0, census.blocks().size())
            .filter(block -> census.rowsIn(block, arm) == 0)
            .mapToObj(census.blocks()::get)
            .toList();
    if (!lacking.isEmpty()) {
      notes.warnings.add(
          "Left out of the contrasts that need arm \""
              + census.arms().get(arm)
              + "\", which "
              + (lacking.size() == 1 ? "it lacks: block " : "they lack: blocks ")
              + Labels.list(lacking)
              + (arm > 0 && census.arms().size() > 2
                  ? ". That arm's mean is then over other blocks than the control's; compare them"
                      + " through the effects."
                  : "."));
    }
  }

  private static void noteLonePair(Census census, Notes notes) {
    int[] pairs = firstTwo(census, block -> census.isPairLike(block) && census.comparesArms(block));
    if (pairs.length == 1) {
      notes.notes.add(
          "Block \""
              + census.blocks().get(pairs[0])
              + "\" alone has a single "
              + census.unitName()
              + " in some arm, which is taken to vary as those of the other blocks do.");
    }
  }
}
