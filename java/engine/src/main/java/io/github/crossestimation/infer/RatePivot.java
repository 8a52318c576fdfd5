package io.github.crossestimation.infer;

/** A score test of a contrast of rates. Its own two methods are for an outcome of 0 and 1. */
interface RatePivot extends Pivot {
  RateContrasts contrast();

  /** How many standard errors a value on one side of the estimate is from it. */
  double distance(int side, double tested);

  /** The value that is at a critical distance. */
  double reach(int side, double critical);

  @Override
  default String method() {
    return "score";
  }

  @Override
  default double df() {
    return contrast().df();
  }

  /** Two rates of 0 have no ratio, and are at odds with none. */
  @Override
  default double statistic(double nullValue) {
    double tested = nullValue / contrast().kind().span();
    double gap = contrast().estimate() - tested;
    return Math.abs(gap) > 1e-14 ? Math.signum(gap) * distance(gap > 0 ? -1 : 1, tested) : 0;
  }

  @Override
  default double limit(int side, double critical) {
    return side * contrast().estimate() < Double.POSITIVE_INFINITY
        ? contrast().kind().span() * reach(side, critical)
        : side * Double.POSITIVE_INFINITY;
  }

  @Override
  default boolean followsCovariance() {
    return hasStandardError();
  }

  @Override
  default boolean hasStandardError() {
    return Double.isFinite(contrast().estimate());
  }
}
