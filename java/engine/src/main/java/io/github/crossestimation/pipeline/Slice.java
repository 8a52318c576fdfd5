package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Design;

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

  static Slice of(String variable, String label, Design design) {
    long[] rows = new long[design.arms()];
    long[] units = new long[design.arms()];
    for (int block = 0; block < design.blocks(); block++) {
      boolean compares = design.comparesArms(block);
      for (int arm = 0; compares && arm < rows.length; arm++) {
        rows[arm] += design.rowsIn(block, arm);
        units[arm] += design.unitsIn(block, arm);
      }
    }
    return new Slice(variable, label, rows, units);
  }
}
