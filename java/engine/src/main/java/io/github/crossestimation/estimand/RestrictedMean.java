package io.github.crossestimation.estimand;

/** The restricted mean survival time (RMST): the area under the curve up to the horizon. */
public final class RestrictedMean extends KaplanMeier {
  public RestrictedMean(double horizon) {
    super(horizon, "the mean time without the event, up to");
  }

  @Override
  double outcome(double followed, double event) {
    return followed;
  }

  @Override
  double[] pseudoValues(RiskSets curve) {
    double[] times = curve.times;
    double[] after = new double[times.length];
    double area = 0;
    for (int s = curve.within - 1; s >= 0; s--) {
      area +=
          curve.heights[s]
              * Math.max(0, (s == curve.within - 1 ? horizon : times[s + 1]) - times[s]);
      after[s] = area;
    }
    return curve.pseudoValues(area + Math.min(horizon, times[0]), after);
  }
}
