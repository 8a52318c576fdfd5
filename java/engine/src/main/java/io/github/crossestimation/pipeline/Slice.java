package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.run.Inestimable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The whole trial or one subgroup, as one outcome has it.
 *
 * @param variable empty for the whole trial
 * @param rows by arm, in the blocks that compare arms
 * @param remark why it has no estimate, or what was left out of it, or empty
 */
public record Slice(
    String variable, String label, long[] rows, long[] units, boolean isEstimable, String remark) {
  /** The index of the whole trial; the subgroups follow it. */
  public static final int WHOLE = 0;

  static Slice whole(CellCounts counts) {
    return counting("", "overall", counts, null);
  }

  static Slice subgroup(String variable, String level, CellCounts counts) {
    try {
      counts.requireTwoUnitsInEachArm();
      counts.requireComparableArms();
      return counting(variable, variable + " = " + level, counts, null);
    } catch (Inestimable tooSmall) {
      return counting(variable, variable + " = " + level, counts, tooSmall);
    }
  }

  /** One that has no estimate counts the rows of every block. */
  private static Slice counting(
      String variable, String label, CellCounts counts, @Nullable Inestimable refusal) {
    long[] rows = new long[counts.arms().size()];
    long[] units = new long[rows.length];
    for (int block = 0; block < counts.blocks().size(); block++) {
      boolean counted = refusal != null || counts.comparesArms(block);
      for (int arm = 0; counted && arm < rows.length; arm++) {
        rows[arm] += counts.rowsIn(block, arm);
        units[arm] += counts.unitsIn(block, arm);
      }
    }
    long all = Arrays.stream(counts.rows()).sum();
    long lost = all - Arrays.stream(rows).sum();
    String loss =
        lost + " of its " + all + " rows were left out, as their blocks lack an arm there.";
    String remark =
        refusal != null ? refusal.reason() : lost > 0 && !variable.isEmpty() ? loss : "";
    return new Slice(variable, label, rows, units, refusal == null, remark);
  }

  /** A copy that counts each cluster once in an arm, however many of a design's blocks it is in. */
  Slice countingClusters(Design design) {
    if (!design.clustersSpanCells()) {
      return this;
    }
    long[] clusters =
        IntStream.range(0, units.length).mapToLong(design::independentUnitsIn).toArray();
    return new Slice(variable, label, rows, clusters, isEstimable, remark);
  }

  /** Throws if it is too small to estimate. */
  void require() {
    if (!isEstimable) {
      throw new Inestimable(remark, "");
    }
  }

  boolean isWhole() {
    return variable.isEmpty();
  }
}
