package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.infer.Pivots;
import io.github.crossestimation.infer.RareValues;
import java.util.ArrayList;
import java.util.List;

/**
 * One of Manski's (1990) bounds on the average effect: the missing outcomes are put at the ends of
 * their range, at one end in the control and at the other in the other arms. It reads the outcome,
 * with any number where that is missing, and then whether it was seen.
 *
 * @param ifControl what a control's missing outcome is taken to be
 */
public record ManskiBound(double ifControl, double ifTreated) implements Metric {
  private static final Kind KIND = Kind.named("a bound");

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public Response influenceColumns(
      List<double[]> recorded, Design design, PropensityWeights inverses) {
    double[] values = recorded.get(0).clone();
    for (int row = 0; row < values.length; row++) {
      if (recorded.get(1)[row] == 0) {
        values[row] = design.armOfRow()[row] == 0 ? ifControl : ifTreated;
      }
    }
    double[] range = {Math.min(ifControl, ifTreated), Math.max(ifControl, ifTreated)};
    List<RareValues.Arm> sparse = new ArrayList<>();
    for (int arm = 1; arm < design.arms(); arm++) {
      double[] weights = ArmWeights.of(design, ArmWeights.scope(design, arm));
      sparse.addAll(new SparseArms(values, weights, design.armOfRow(), arm).describe(range));
    }
    Filled filled = new Filled(new RareValues(sparse));
    return new Response(this, filled, recorded, List.of(values));
  }

  private record Filled(RareValues rare) implements Estimand {
    @Override
    public Pivots pivots(Evidence evidence) {
      return rare;
    }
  }
}
