package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.Proportion;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** The height of the curve at the horizon: the share of an arm still without the event. */
public final class SurvivalAt extends KaplanMeier {
  public SurvivalAt(double horizon) {
    super(horizon, "the share without the event at");
  }

  @Override
  public Proportion proportion(double[] range, BooleanSupplier isBinary) {
    return new Proportion(0, 1, true);
  }

  @Override
  double outcome(double followed, double event) {
    return event == 0 ? 1 : 0;
  }

  @Override
  double[] pseudoValues(RiskSets curve) {
    return ofHeight(curve);
  }

  static double[] ofHeight(RiskSets curve) {
    double height = curve.within == 0 ? 1 : curve.heights[curve.within - 1];
    double[] after = new double[curve.times.length];
    Arrays.fill(after, 0, curve.within, height);
    return curve.pseudoValues(height, after);
  }
}
