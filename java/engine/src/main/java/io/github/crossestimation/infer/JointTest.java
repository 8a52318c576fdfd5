package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import java.util.List;

/**
 * An F test that several effects are all 0. Its figures are NaN if their covariance is singular.
 *
 * @param term empty for the test that all arms are equal; else a factorial's term
 * @param variable empty; or the variable of subgroups in whose levels the effects are tested to be
 *     equal
 * @param leftOut the subgroups that could not take part
 */
public record JointTest(
    String outcome,
    String term,
    String variable,
    double statistic,
    int numeratorFreedom,
    double denominatorFreedom,
    double pValue,
    List<String> leftOut) {
  @Internal
  public JointTest {
    leftOut = List.copyOf(leftOut);
  }
}
