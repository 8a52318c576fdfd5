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
    List<Row> rows,
    String learner,
    String design,
    List<String> notes,
    List<String> warnings,
    String control,
    double confidenceLevel) {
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

    /** The bounds from the rows of a table that estimate the two bounds. */
    @Internal
    public static Row of(
        String outcome, EffectTable table, int lowerRow, int upperRow, double level) {
      Effect lower = table.rows().get(lowerRow).effect();
      Effect upper = table.rows().get(upperRow).effect();
      // Adjustment can take two close bounds past each other.
      double middle = (lower.estimate() + upper.estimate()) / 2;
      double least = Math.min(middle, lower.estimate());
      double most = Math.max(middle, upper.estimate());
      double error = Math.max(lower.standardError(), upper.standardError());
      double df = Math.min(lower.degreesOfFreedom(), upper.degreesOfFreedom());
      double apart = error > 0 ? (most - least) / error : 0;
      double critical =
          Double.isNaN(error + df)
              ? Double.NaN
              : Bisection.first(
                  c -> Student.pValue(c, df) + Student.pValue(c + apart, df) <= 2 * (1 - level));
      return new Row(
          outcome,
          table.rows().get(lowerRow).subgroup(),
          lower.arm(),
          least,
          most,
          lower.standardError(),
          upper.standardError(),
          least - lower.estimate() + table.pivot(lowerRow).limit(-1, critical),
          most - upper.estimate() + table.pivot(upperRow).limit(1, critical));
    }
  }

  /** The table of bounds, and then the notes and the warnings. */
  @Override
  public String toString() {
    return Printout.of(this);
  }
}
