package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Census;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The whole trial or one subgroup, as one outcome has it.
 *
 * @param variable empty for the whole trial
 * @param rows by arm, in the blocks that compare arms
 */
public record Slice(String variable, String label, long[] rows, long[] units) {
  /** The index of the whole trial; the subgroups follow it. */
  public static final int WHOLE = 0;

  static final String OVERALL = "overall";

  static String label(String variable, String level) {
    return variable + " = " + level;
  }

  static Slice of(String variable, String label, Census census) {
    return counting(variable, label, census, census::comparesArms);
  }

  /** With the rows of every block, for one that has no estimate. */
  static Slice ofAll(String variable, String label, Census census) {
    return counting(variable, label, census, block -> true);
  }

  private static Slice counting(String variable, String label, Census census, IntPredicate counts) {
    long[] rows = new long[census.arms().size()];
    long[] units = new long[rows.length];
    for (int block = 0; block < census.blocks().size(); block++) {
      boolean counted = counts.test(block);
      for (int arm = 0; counted && arm < rows.length; arm++) {
        rows[arm] += census.rowsIn(block, arm);
        units[arm] += census.unitsIn(block, arm);
      }
    }
    return new Slice(variable, label, rows, units);
  }

  /** Says how many of all its rows this leaves out; empty if none. */
  String remarkOnLoss(long all) {
    long lost = all - Arrays.stream(rows).sum();
    return lost == 0
        ? ""
        : lost + " of its " + all + " rows were left out, as their blocks lack an arm there.";
  }

  boolean isWhole() {
    return variable.isEmpty();
  }
}
