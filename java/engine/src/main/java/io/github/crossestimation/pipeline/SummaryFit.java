package io.github.crossestimation.pipeline;

import io.github.crossestimation.learn.Diagnostics;
import java.util.List;

/**
 * Slopes that were fitted to a summary.
 *
 * @param variablesOfFold for each fold, as coefficients of the summary's columns: each of the
 *     outcome's columns, and its predictions by arm
 */
record SummaryFit(
    SummaryColumns columns,
    List<double[][]> variablesOfFold,
    Strata strata,
    double[] slopesSpent,
    Diagnostics diagnostics)
    implements Fit {
  @Override
  public Observed measure(int slice, Strata divided) {
    return columns.measure(slice, slice == Slice.WHOLE ? divided : Strata.BLOCKS, variablesOfFold);
  }
}
