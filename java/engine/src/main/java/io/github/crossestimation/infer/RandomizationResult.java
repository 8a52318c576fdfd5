package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import java.util.List;

/**
 * The tests of the sharp null, by outcome and then by comparison.
 *
 * @param assignments how many the observed one was compared with
 * @param enumerated whether those are all that the design allows
 */
public record RandomizationResult(
    List<Test> tests,
    int assignments,
    boolean enumerated,
    String learner,
    String design,
    List<String> notes,
    List<String> warnings) {
  @Internal
  public RandomizationResult {}

  /**
   * One arm against the control, or one of a factorial's effects.
   *
   * @param estimate the difference in mean residuals
   * @param pValue two-sided
   * @param adjustedPValue for all the tests as one family
   */
  public record Test(
      String outcome,
      String comparison,
      double estimate,
      double statistic,
      double pValue,
      double adjustedPValue) {
    @Internal
    public Test {}
  }

  /** The table of tests, and then the notes and the warnings. */
  @Override
  public String toString() {
    return Printout.of(this);
  }
}
