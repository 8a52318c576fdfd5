package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.Proportion;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** The height of the curve at the horizon: the share of an arm still without the event. */
public final class SurvivalProbability extends KaplanMeier {
  public SurvivalProbability(double horizon) {
    super(horizon);
  }

  @Override
  public Proportion proportion(double[] range, BooleanSupplier isBinary) {
    return new Proportion(0, 1, true);
  }

  @Override
  double outcome(double followed, boolean hadEvent) {
    return hadEvent ? 0 : 1;
  }

  @Override
  double estimate(double[] steps, double[] heights, int count) {
    double height = count == 0 ? 1 : heights[count - 1];
    Arrays.fill(heights, 0, count, height);
    return height;
  }
}
