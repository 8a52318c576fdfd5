package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.run.Require;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A quantile of each arm's Kaplan-Meier curve, such as the median survival. Its column holds the
 * pseudo-values of surviving beyond it, so Woodruff's limits are those of Brookmeyer and Crowley
 * (1982). What the curve leaves at its end lies at infinity.
 */
public record CensoredQuantile(double probability) implements Metric {
  private static final Kind KIND =
      Kind.dependingOnSample("a quantile of a censored time")
          .with(Kind.Property.TIME_TO_EVENT)
          .without(Feature.MISSING_MODEL, "A survival curve or a restricted mean takes one.");

  public CensoredQuantile {
    Require.fraction("The probability of a quantile", probability);
  }

  @Override
  public Kind kind() {
    return KIND.defined("the " + QuantileEstimand.nameOf(probability));
  }

  @Override
  public IntPredicate events(List<double[]> recorded) {
    return row -> recorded.get(1)[row] == 1;
  }

  @Override
  public Response influenceColumns(
      List<double[]> recorded, Design design, PropensityWeights inverses) {
    ArmCurves curves = new ArmCurves(recorded.get(0), recorded.get(1), design);
    QuantileColumns found =
        QuantileColumns.of(
            design, null, (arm, weights, above) -> ofArm(curves, arm, weights, above));
    double[] range = {0, Descriptives.range(recorded.get(0))[1]};
    return new Response(
        this,
        new QuantileEstimand(found.byScope(), range, probability, true),
        recorded,
        found.columns());
  }

  private ArmQuantile ofArm(ArmCurves curves, int arm, double[] weights, double[] above) {
    Distribution distribution = Distribution.of(curves.of(arm, weights, Double.POSITIVE_INFINITY));
    int firstAbove = ArmQuantile.firstAbove(distribution, probability, true);
    double cut = firstAbove == 0 ? -1 : distribution.values()[firstAbove - 1];
    curves.place(arm, SurvivalAt.ofHeight(curves.of(arm, weights, cut)), above);
    // Censoring leaves the share the variance of fewer rows.
    double share = 1 - distribution.shareBelow(firstAbove);
    double squares = 0;
    double variance = 0;
    for (int row : curves.arms.members(arm)) {
      squares += weights[row] * weights[row];
      variance += Math.pow(weights[row] * (above[row] - share), 2);
    }
    double binomial = share * (1 - share);
    return new ArmQuantile(
        distribution,
        probability,
        binomial > Distribution.ROUNDING ? Math.max(squares, variance / binomial) : squares,
        true);
  }
}
