package io.github.crossestimation.pipeline;

import io.github.crossestimation.estimand.Estimand;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An outcome's complete columns in one slice.
 *
 * @param values by row
 * @param byBlock the columns in the slice's cells by block, with no predictions
 * @param slopes by column and arm, the multiple of the first column's predictions that predicts
 *     each; null where every column has its own predictions, or none
 */
record SliceColumns(List<double[]> values, Observed byBlock, double @Nullable [][] slopes) {
  static SliceColumns of(
      RowCohort cohort,
      int slice,
      List<double[]> values,
      Estimand estimand,
      double @Nullable [][] slopes) {
    return new SliceColumns(
        values, new Observed(cohort.byBlock(slice).unadjusted(values), estimand), slopes);
  }
}
