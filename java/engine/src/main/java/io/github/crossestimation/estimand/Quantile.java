package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An arm's quantile: the least value with this share of the arm at or below it. Learners predict
 * whether a row lies above its arm's quantile. Where some blocks lack an arm, the control has a
 * quantile, and a column, for each set of blocks that it is compared in.
 *
 * @param belowAll with {@code aboveAll}, the values that stand for infinite ones, or NaN
 */
public record Quantile(double probability, double belowAll, double aboveAll) implements Metric {
  private static final Kind KIND = Kind.dependingOnSample("a quantile");

  public Quantile {
    Require.fraction("The probability of a quantile", probability);
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public Response influenceColumns(
      List<double[]> recorded, Design design, InversePropensities propensities) {
    double[] inverses = propensities.get();
    double[] outcomes =
        Arrays.stream(recorded.get(0))
            .map(
                value ->
                    value == aboveAll
                        ? Double.POSITIVE_INFINITY
                        : value == belowAll ? Double.NEGATIVE_INFINITY : value)
            .toArray();
    int[] armOfRow = design.armOfRow();
    Groups ties = Ties.of(recorded.get(0), 0);
    List<BitSet> ofArms =
        IntStream.range(0, design.arms()).mapToObj(arm -> ArmWeights.scope(design, arm)).toList();
    // Scopes are numbered as the joint means' keys number them.
    List<BitSet> scopes = ofArms.stream().distinct().toList();
    List<List<ArmQuantile>> quantiles = new ArrayList<>();
    for (BitSet scope : scopes) {
      double[] weights =
          design.arms() == 1
              ? PlainArrays.filled(outcomes.length, 1.0 / outcomes.length)
              : ArmWeights.of(design, scope, inverses);
      List<ArmQuantile> byArm = new ArrayList<>();
      for (int arm = 0; arm < design.arms(); arm++) {
        BitSet own = arm == 0 ? scope : ofArms.get(arm);
        byArm.add(
            arm > 0 && !quantiles.isEmpty()
                ? quantiles.get(0).get(arm)
                : ofArm(
                    ties,
                    outcomes,
                    own.equals(scope) ? weights : ArmWeights.of(design, own, inverses),
                    armOfRow,
                    arm));
      }
      quantiles.add(byArm);
    }
    List<double[]> columns = new ArrayList<>();
    for (List<ArmQuantile> byArm : quantiles) {
      double[] above = new double[outcomes.length];
      for (int row = 0; row < above.length; row++) {
        above[row] =
            Double.isNaN(outcomes[row])
                ? Double.NaN
                : byArm.get(armOfRow[row]).isAbove(outcomes[row]) ? 1 : 0;
      }
      columns.add(above);
    }
    double[] range = {
      outcomes[ties.order()[0]], outcomes[ties.order()[ties.starts()[ties.count() - 1]]]
    };
    return new Response(
        this, new QuantileEstimand(quantiles, range, probability), recorded, columns);
  }

  private ArmQuantile ofArm(
      Groups ties, double[] outcomes, double[] weights, int[] armOfRow, int arm) {
    double squares = 0;
    for (int row = 0; row < weights.length; row++) {
      squares += armOfRow[row] == arm ? weights[row] * weights[row] : 0;
    }
    return new ArmQuantile(
        Distribution.of(ties, outcomes, weights, armOfRow, arm), probability, squares);
  }
}
