package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import java.util.List;

/**
 * What the checks of a trial found.
 *
 * @param imbalance for each encoded column that varies, how far each arm is from the rest, in
 *     standard errors
 * @param notes what was left out of the checks, or is odd in the labels
 * @param warnings what is doubtful in the data, each of which is also a check named "data"
 */
public record TrialChecks(
    List<Check> checks,
    List<Arm> arms,
    List<Adjustment.Balance> imbalance,
    List<String> notes,
    List<String> warnings) {
  @Internal
  public TrialChecks {}

  /**
   * One check.
   *
   * @param name "arm sizes", "balance", "missing outcomes", "dominant row" or "data"
   * @param outcome empty for the first two
   * @param statistic chi-squared for the first three; for the last, the row's share of its arm's
   *     variance
   * @param pValue NaN where there is no test
   * @param flagged whether it calls for a closer look
   */
  public record Check(
      String name,
      String outcome,
      double statistic,
      double pValue,
      boolean flagged,
      String detail) {
    @Internal
    public Check {}
  }

  /**
   * One arm.
   *
   * @param missing by outcome, the rows that lack it
   */
  public record Arm(String label, long rows, long units, double plannedShare, List<Long> missing) {
    @Internal
    public Arm {}
  }

  /** Whether some check calls for a closer look at the trial. */
  public boolean anyFlagged() {
    return checks.stream().anyMatch(Check::flagged);
  }

  /** The table of checks, and then the notes and the warnings. */
  @Override
  public String toString() {
    return Printout.of(this);
  }
}
