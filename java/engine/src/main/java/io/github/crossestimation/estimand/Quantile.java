package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.run.Require;
import java.util.Arrays;
import java.util.List;

/**
 * An arm's quantile: the least value with this share of the arm at or below it. Learners predict
 * whether a row lies above its arm's quantile.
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
    return KIND.defined("the " + QuantileEstimand.nameOf(probability));
  }

  @Override
  public Response influenceColumns(
      List<double[]> recorded, Design design, PropensityWeights propensities) {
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
    QuantileColumns found =
        QuantileColumns.of(
            design,
            inverses,
            (arm, weights, above) -> {
              ArmQuantile quantile = ofArm(ties, outcomes, weights, armOfRow, arm);
              for (int row = 0; row < above.length; row++) {
                if (armOfRow[row] == arm) {
                  above[row] =
                      Double.isNaN(outcomes[row])
                          ? Double.NaN
                          : quantile.isAbove(outcomes[row]) ? 1 : 0;
                }
              }
              return quantile;
            });
    double[] range = {
      outcomes[ties.order()[0]], outcomes[ties.order()[ties.starts()[ties.count() - 1]]]
    };
    return new Response(
        this,
        new QuantileEstimand(found.byScope(), range, probability, false),
        recorded,
        found.columns());
  }

  private ArmQuantile ofArm(
      Groups ties, double[] outcomes, double[] weights, int[] armOfRow, int arm) {
    double squares = 0;
    for (int row = 0; row < weights.length; row++) {
      squares += armOfRow[row] == arm ? weights[row] * weights[row] : 0;
    }
    return new ArmQuantile(
        Distribution.of(ties, outcomes, weights, armOfRow, arm), probability, squares, false);
  }
}
