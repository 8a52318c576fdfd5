package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import java.util.List;

/**
 * How an analysis behaved when a trial's arms were dealt again and again.
 *
 * @param rows one for each effect, in the order of {@link Findings#effects()}
 * @param effect what was added to the treated
 */
public record AaResult(
    List<Row> rows,
    int draws,
    double effect,
    double confidenceLevel,
    List<String> notes,
    List<String> warnings) {
  @Internal
  public AaResult {}

  /**
   * One effect over the draws.
   *
   * @param rejected the share of draws with a significant result: the test's size, or with an
   *     effect its power
   * @param simulationError the standard error of that share
   * @param coverage the share of intervals that held the true effect
   * @param varianceRatio the mean of the estimated variance over the unadjusted one
   * @param errorRatio the mean squared error over the unadjusted one, which checks that claim
   * @param unadjustedRejected the share that the unadjusted analysis rejected
   * @param draws those that gave a p-value, of which the figures are
   */
  public record Row(
      String outcome,
      String subgroup,
      String comparison,
      double rejected,
      double simulationError,
      double coverage,
      double varianceRatio,
      double errorRatio,
      double unadjustedRejected,
      int draws) {
    @Internal
    public Row {}
  }

  /** The table of rates, and then the notes and the warnings. */
  @Override
  public String toString() {
    return Printout.of(this);
  }
}
