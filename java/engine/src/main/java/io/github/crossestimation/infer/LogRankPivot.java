package io.github.crossestimation.infer;

import io.github.crossestimation.scores.Student;

/**
 * A hazard ratio's tests and interval: the log-rank test of a ratio of 1, and Wald's of those that
 * are not near 1. In between the statistic runs straight from the one to the other, so that the
 * interval excludes 1 exactly when the log-rank test rejects.
 */
final class LogRankPivot implements Pivot {
  /** The bend is at most this many standard errors wider than it must be. */
  private static final double MARGIN = 0.5;

  private final Wald wald;
  private final double logRank;
  private final double logRankDf;

  /** The log-rank statistic on Wald's degrees of freedom, less Wald's. */
  private final double gap;

  LogRankPivot(Wald wald, double logRank, double logRankDf) {
    this.wald = wald;
    this.logRank = logRank;
    this.logRankDf = logRankDf;
    gap = Student.matching(logRank, logRankDf, wald.df()) - wald.statistic(0);
  }

  @Override
  public String method() {
    return "log-rank";
  }

  @Override
  public double df() {
    return wald.df();
  }

  @Override
  public double statistic(double nullValue) {
    if (nullValue == 0) {
      return logRank;
    }
    double near = 1 - Math.abs(nullValue) / wald.error() / width(Math.signum(nullValue));
    return wald.statistic(nullValue) + (near > 0 ? near * gap : 0);
  }

  @Override
  public double testDf(double nullValue) {
    return nullValue == 0 ? logRankDf : wald.df();
  }

  @Override
  public double limit(int side, double critical) {
    double usual = wald.limit(side, critical);
    double toFall = wald.statistic(0) + gap + side * critical;
    double sign = Math.signum(toFall);
    double share = toFall / (width(sign) + sign * gap) * sign;
    return share < 1 ? sign * share * width(sign) * wald.error() : usual;
  }

  /** How far the bend goes to one side of 1, in standard errors. It ends by the estimate. */
  private double width(double sign) {
    double width = Math.max(0, -sign * gap) + Math.min(MARGIN, Math.abs(gap));
    double toEstimate = sign * wald.statistic(0);
    return toEstimate > 0 && sign * logRank > 0 ? Math.min(width, toEstimate) : width;
  }

  @Override
  public boolean followsCovariance() {
    return wald.error() > 0;
  }
}
