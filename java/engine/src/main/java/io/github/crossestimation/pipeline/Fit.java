package io.github.crossestimation.pipeline;

import io.github.crossestimation.learn.Culprit;
import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.scores.Measurements;
import java.util.List;
import java.util.function.Function;

/**
 * One outcome's predictions or slopes, on one split.
 *
 * @param measure gives the outcome and the predictions in the cells of some strata
 * @param strata those that its estimate needs
 * @param slopesSpent for each arm, how many were fitted to the rows that they predict
 * @param members a stack's learners, each alone
 */
public record Fit(
    Function<Strata, Measurements> measure,
    Strata strata,
    double[] slopesSpent,
    Diagnostics diagnostics,
    List<Fit> members,
    Culprit culprit) {
  public Measurements in(Strata divided) {
    return measure.apply(divided);
  }
}
