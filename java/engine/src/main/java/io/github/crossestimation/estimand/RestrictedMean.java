package io.github.crossestimation.estimand;

/** The restricted mean survival time (RMST): the area under the curve up to the horizon. */
public final class RestrictedMean extends KaplanMeier {
  public RestrictedMean(double horizon) {
    super(horizon);
  }

  @Override
  double outcome(double followed, boolean hadEvent) {
    return followed;
  }

  @Override
  double estimate(double[] steps, double[] heights, int count) {
    double area = 0;
    for (int s = count - 1; s >= 0; s--) {
      area += heights[s] * Math.max(0, (s == count - 1 ? horizon : steps[s + 1]) - steps[s]);
      heights[s] = area;
    }
    return area + Math.min(horizon, steps[0]);
  }
}
