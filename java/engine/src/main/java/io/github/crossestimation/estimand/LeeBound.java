package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.Pivots;
import io.github.crossestimation.infer.RareValues;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.JointMeans;
import java.util.ArrayList;
import java.util.List;

/**
 * One of Lee's (2009) bounds on the effect among units whose outcome would be seen in either arm.
 * The arm that is seen more often is trimmed, from one end, until it is seen as often as the other.
 * It reads its columns as {@link ManskiBound} does.
 *
 * @param side -1 for the lower bound, and 1 for the upper
 */
public record LeeBound(int side) implements Metric {
  private static final Kind KIND = Kind.dependingOnSample("a bound");

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public Response influenceColumns(
      List<double[]> recorded, Design design, PropensityWeights inverses) {
    List<double[]> columns = new ArrayList<>();
    List<RareValues.Arm> sparse = new ArrayList<>();
    double[] fewest = PlainArrays.filled(design.arms(), 1);
    for (int arm = 1; arm < design.arms(); arm++) {
      double[] weights = ArmWeights.of(design, ArmWeights.scope(design, arm));
      double[] rates = new double[design.arms()];
      for (int row = 0; row < weights.length; row++) {
        weights[row] *= recorded.get(1)[row];
        rates[design.armOfRow()[row]] += weights[row];
      }
      fewest[arm] = Math.min(rates[0], rates[arm]);
      sparse.addAll(new SparseArms(recorded.get(0), weights, design.armOfRow(), arm).describe());
      columns.add(
          fewest[arm] > 0
              ? influence(recorded, weights, design.armOfRow(), arm, rates)
              : new double[weights.length]);
    }
    return new Response(
        this,
        new Trimmed(fewest, new RareValues(sparse)),
        recorded,
        PairwiseEstimand.columns(columns, design.armOfRow()));
  }

  /**
   * {@code weights} are 0 where the outcome is missing. The values allow for the estimated rates.
   */
  private double[] influence(
      List<double[]> recorded, double[] weights, int[] armOfRow, int arm, double[] rates) {
    int trimmed = rates[arm] >= rates[0] - Distribution.ROUNDING ? arm : 0;
    int whole = arm - trimmed;
    // With this sign, the trimmed arm always keeps its lowest values.
    double sign = trimmed == 0 ? side : -side;
    double[] values = recorded.get(0).clone();
    Vectors.scale(values, sign);
    Distribution seen = Distribution.of(Ties.of(values, 0), values, weights, armOfRow, trimmed);
    double cut = seen.values()[seen.placeOf(rates[whole] / rates[trimmed])];
    double bound = 0;
    for (int row = 0; row < values.length; row++) {
      double gap = recorded.get(1)[row] * (values[row] - cut) / rates[whole];
      values[row] = armOfRow[row] == trimmed ? Math.min(gap, 0) : armOfRow[row] == whole ? gap : 0;
      bound += (armOfRow[row] == trimmed ? 1 : -1) * weights[row] * values[row];
    }
    for (int row = 0; row < values.length; row++) {
      values[row] += armOfRow[row] == whole ? bound * (recorded.get(1)[row] / rates[whole] - 1) : 0;
    }
    Vectors.scale(values, sign);
    return values;
  }

  /** {@code rates} are by arm: the lesser of its response rate and the control's. */
  private record Trimmed(double[] rates, RareValues rare) implements PairwiseEstimand {
    @Override
    public Pivots pivots(Evidence evidence) {
      return rare;
    }

    @Override
    public Linearized effect(JointMeans means, int arm, Contrast contrast, List<String> arms) {
      if (rates[arm] == 0) {
        throw new Inestimable(
            "No outcome was seen in arm \"" + arms.get(arm) + "\" or in the control.",
            "Only bounds from the outcome's range are possible: give that.");
      }
      return PairwiseEstimand.super.effect(means, arm, contrast, arms);
    }
  }
}
