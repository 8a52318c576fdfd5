package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Student;
import java.util.List;

/**
 * Bounds on each arm's effect where outcomes are missing, with no assumption about why.
 *
 * @param rows by outcome, then subgroup, then arm
 * @param learner the one that adjusted them, or "none"
 * @param design as in {@link Estimate.Settings}
 */
public record Bounds(
    List<Row> rows, String learner, String design, List<String> notes, List<String> warnings) {
  @Internal
  public Bounds {}

  /**
   * One arm against the control. Its figures are NaN in a subgroup that is too small.
   *
   * @param low with {@code high}, the interval of Imbens and Manski (2004), which covers the effect
   *     wherever it lies between the bounds
   */
  public record Row(
      String outcome,
      String subgroup,
      String arm,
      double lower,
      double upper,
      double lowerStandardError,
      double upperStandardError,
      double low,
      double high) {
    @Internal
    public Row {}

    /** From the estimates of the two bounds. */
    @Internal
    public static Row of(
        String outcome, String subgroup, Effect lower, Effect upper, double level) {
      // Adjustment can take two close bounds past each other.
      double middle = (lower.estimate() + upper.estimate()) / 2;
      double least = Math.min(middle, lower.estimate());
      double most = Math.max(middle, upper.estimate());
      double error = Math.max(lower.standardError(), upper.standardError());
      double df = Math.min(lower.degreesOfFreedom(), upper.degreesOfFreedom());
      double critical =
          error > 0
              ? Bisection.first(
                  c ->
                      Student.pValue(c, df) + Student.pValue(c + (most - least) / error, df)
                          <= 2 * (1 - level))
              : Double.NaN;
      return new Row(
          outcome,
          subgroup,
          lower.arm(),
          least,
          most,
          lower.standardError(),
          upper.standardError(),
          least - (error == 0 ? Double.POSITIVE_INFINITY : critical * lower.standardError()),
          most + (error == 0 ? Double.POSITIVE_INFINITY : critical * upper.standardError()));
    }
  }
}
