package io.github.crossestimation.solvers;

/**
 * The outcome of a logistic path, with its rows in the order of the sorted columns.
 *
 * @param shares each row's share of events, which is 0 or 1 for a single trial
 * @param offsets known parts of the log odds
 */
public record Events(double[] shares, double[] offsets, boolean intercept) {
  /** The least negative log likelihood that a row with this share can have. */
  public static double entropy(double share) {
    return share > 0 && share < 1
        ? -share * Math.log(share) - (1 - share) * Math.log(1 - share)
        : 0;
  }
}
