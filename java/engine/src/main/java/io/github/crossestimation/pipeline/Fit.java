package io.github.crossestimation.pipeline;

import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.InfluentialRow;
import io.github.crossestimation.scores.Measurements;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * One outcome's predictions or slopes, on one split.
 *
 * @param measure gives the outcome and the predictions in the cells of some strata
 * @param subgroups gives the same in the blocks of a subgroup, by its index among the slices
 * @param strata those that its estimate needs
 * @param slopesSpent for each arm, how many were fitted to the rows that they predict
 * @param members a stack's learners, each alone
 */
public record Fit(
    Function<Strata, Measurements> measure,
    IntFunction<Measurements> subgroups,
    Strata strata,
    double[] slopesSpent,
    Diagnostics diagnostics,
    List<Fit> members,
    InfluentialRow influentialRow) {
  /**
   * What a slice's estimate is made from. A subgroup is too small for its folds to act as blocks.
   */
  Measurements ofSlice(int slice) {
    return slice == Slice.WHOLE ? in(strata) : subgroups.apply(slice);
  }

  Fit withSubgroups(IntFunction<Measurements> others) {
    return new Fit(measure, others, strata, slopesSpent, diagnostics, members, influentialRow);
  }

  public Measurements in(Strata divided) {
    return measure.apply(divided);
  }
}
