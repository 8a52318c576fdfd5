package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Designs;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.RowCells;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One level of a variable among a cohort's rows, with cells of its own.
 *
 * @param part null if it is too small to estimate
 * @param remark why; or what was left out of it; or empty
 */
record Subgroup(Slice slice, int[] rows, @Nullable Part part, String remark) {
  record Part(Design design, RowCells cells) {}

  /** Each level of a variable that has a value for each of the study's rows. */
  static List<Subgroup> of(Factor variable, Design cohort) {
    Groups levels =
        Groups.of(
            PlainArrays.pick(variable.codes(), cohort.lineage().rows()), variable.levels().size());
    return IntStream.range(0, levels.count())
        .mapToObj(
            level ->
                of(
                    variable.name(),
                    Slice.label(variable.name(), variable.levels().get(level)),
                    cohort,
                    levels.members(level)))
        .toList();
  }

  private static Subgroup of(String variable, String label, Design cohort, int[] rows) {
    try {
      Design design = Designs.pick(cohort, rows);
      BlockChecks.requireComparable(design.pooled().census());
      Slice slice = Slice.of(variable, label, design.pooled().census());
      return new Subgroup(
          slice, rows, new Part(design, RowCells.byBlock(design)), slice.remarkOnLoss(rows.length));
    } catch (Inestimable tooSmall) {
      return new Subgroup(counted(variable, label, cohort, rows), rows, null, tooSmall.reason());
    }
  }

  /** Throws if it is too small. */
  Part require() {
    if (part == null) {
      throw new Inestimable(remark, "");
    }
    return part;
  }

  private static Slice counted(String variable, String label, Design cohort, int[] rows) {
    Slice slice = new Slice(variable, label, new long[cohort.arms()], new long[cohort.arms()]);
    BitSet seen = new BitSet();
    for (int row : rows) {
      slice.rows()[cohort.armOfRow()[row]]++;
      slice.units()[cohort.armOfRow()[row]] += seen.get(cohort.unitOfRow()[row]) ? 0 : 1;
      seen.set(cohort.unitOfRow()[row]);
    }
    return slice;
  }
}
