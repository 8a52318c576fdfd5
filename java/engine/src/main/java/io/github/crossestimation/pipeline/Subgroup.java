package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Designs;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.scores.RowCells;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One level of a variable among a cohort's rows, with cells of its own.
 *
 * @param part null if it is too small to estimate
 */
record Subgroup(Slice slice, int[] rows, @Nullable Part part) {

  record Part(Design design, RowCells cells) {}

  /** Each level of a variable that has a value for each of the study's rows. */
  static List<Subgroup> of(Factor variable, Design cohort) {
    Groups levels =
        Groups.of(
            PlainArrays.pick(variable.codes(), cohort.indicesInTrial().rows()),
            variable.levels().size());
    return IntStream.range(0, levels.count())
        .mapToObj(
            level ->
                of(variable.name(), variable.levels().get(level), cohort, levels.members(level)))
        .toList();
  }

  private static Subgroup of(String variable, String level, Design cohort, int[] rows) {
    Slice slice = Slice.subgroup(variable, level, countArms(cohort, rows));
    if (!slice.isEstimable()) {
      return new Subgroup(slice, rows, null);
    }
    Design design = Designs.pick(cohort, rows);
    slice = Slice.subgroup(variable, level, design.pooled().cellCounts()).countingClusters(design);
    return new Subgroup(
        slice, rows, slice.isEstimable() ? new Part(design, RowCells.byBlock(design)) : null);
  }

  /** Throws if it is too small. */
  Part require() {
    slice.require();
    return Objects.requireNonNull(part);
  }

  /** Counts rows that may be too few to make a design. */
  private static CellCounts countArms(Design cohort, int[] rows) {
    return CellCounts.ofArms(
        new Column.Categorical(PlainArrays.pick(cohort.armOfRow(), rows), cohort.armLabels()),
        PlainArrays.pick(cohort.independentUnitOfRow(), rows),
        cohort.isClustered());
  }
}
