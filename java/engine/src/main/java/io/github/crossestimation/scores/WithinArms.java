package io.github.crossestimation.scores;

import java.util.ArrayList;
import java.util.List;

/** The simple design. A part for each arm makes the degrees of freedom Welch's. */
final class WithinArms implements DesignVariance {
  record Count(double count) implements Part.DegreesOfFreedom {
    @Override
    public double of(int[] entries) {
      return count;
    }
  }

  @Override
  public List<Part> parts(Pooling pooling) {
    Layout layout = pooling.layout;
    List<Part> parts = new ArrayList<>();
    for (int arm = 0; arm < layout.arms; arm++) {
      double df = 0;
      for (int stratum = 0; stratum < layout.strata(); stratum++) {
        df += layout.df[layout.cell(stratum, arm)];
      }
      double[] own = new double[pooling.keys.size()];
      own[pooling.keys.entry(0, arm)] = 1;
      parts.add(
          new Part(
              List.of(pooling.component(arm, pooling.weights, SamplingUnits.units(layout, arm))),
              new Count(df),
              own));
    }
    return parts;
  }
}
