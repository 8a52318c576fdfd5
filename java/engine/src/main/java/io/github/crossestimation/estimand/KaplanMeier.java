package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Require;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A function of each arm's Kaplan-Meier curve, or its Aalen-Johansen curve, up to a horizon, from
 * recorded times and events. Its one column holds pseudo-values: the arm's estimate, plus the row's
 * value of the influence function. Their mean in an arm is the estimate, and the variance of that
 * mean is Greenwood's.
 */
abstract class KaplanMeier implements Metric, Estimand {
  private static final Kind KIND = Kind.named("a censored time").with(Kind.Property.TIME_TO_EVENT);

  private static final double TIED = Ties.OF_TIMES;

  final double horizon;

  private final Kind kind;

  /** The {@code measure} is what a footnote says before the horizon. */
  KaplanMeier(double horizon, String measure) {
    this.horizon = Require.positive("horizon", horizon);
    kind = KIND.defined(measure + " " + Labels.number(horizon));
  }

  /**
   * The outcome of a row that was followed until an event, or with an event of 0 to the horizon.
   */
  abstract double outcome(double followed, double event);

  /** For each row of one curve, its estimate plus the row's influence on that. */
  abstract double[] pseudoValues(RiskSets curve);

  @Override
  public Kind kind() {
    return kind;
  }

  @Override
  public double[] range(double[] observed) {
    return new double[] {0, outcome(horizon, 0)};
  }

  @Override
  public Response influenceColumns(
      List<double[]> recorded, Design design, PropensityWeights inverses) {
    return new Response(
        this, this, recorded, List.of(pseudoValues(recorded.get(0), recorded.get(1), design)));
  }

  private double[] pseudoValues(double[] times, double[] events, Design design) {
    ArmCurves curves = new ArmCurves(times, events, design);
    requireFollowUp(times, events, curves.arms, design);
    // Where the blocks' shares differ, each arm's curve must stand for all the blocks alike.
    double[] weights = design.pooled().inverseShares();
    Arrays.setAll(weights, row -> weights[row] * design.weight(row));
    double[] values = new double[times.length];
    for (int arm = 0; arm < design.arms(); arm++) {
      curves.place(arm, pseudoValues(curves.of(arm, weights, horizon)), values);
    }
    return values;
  }

  @Override
  public IntPredicate events(List<double[]> recorded) {
    return row -> recorded.get(1)[row] == 1 && recorded.get(0)[row] <= horizon * (1 + TIED);
  }

  @Override
  public Censoring censoring(List<double[]> recorded) {
    double[] times = recorded.get(0);
    double[] events = recorded.get(1);
    double[] values = new double[times.length];
    double[] followed = new double[times.length];
    for (int row = 0; row < times.length; row++) {
      boolean ended = events[row] != 0 && times[row] <= horizon * (1 + TIED);
      boolean lost = !ended && times[row] * (1 + TIED) < horizon;
      followed[row] = lost || ended ? Math.min(times[row], horizon) : horizon;
      values[row] = lost ? Double.NaN : outcome(followed[row], ended ? events[row] : 0);
    }
    return new Censoring(followed, values);
  }

  private void requireFollowUp(double[] times, double[] events, Groups arms, Design design) {
    double[] longest = new double[arms.count()];
    int shortest = 0;
    for (int arm = 0; arm < longest.length; arm++) {
      double last = Descriptives.range(PlainArrays.pick(times, arms.members(arm)))[1];
      // A curve that has reached 0 is known for ever after.
      boolean reachesZero =
          Arrays.stream(arms.members(arm))
              .allMatch(row -> events[row] != 0 || times[row] * (1 + TIED) < last);
      longest[arm] = reachesZero ? Double.POSITIVE_INFINITY : last;
      shortest = longest[arm] < longest[shortest] ? arm : shortest;
    }
    if (horizon > longest[shortest] * (1 + TIED)) {
      String possible =
          BigDecimal.valueOf(longest[shortest])
              .round(new MathContext(7, RoundingMode.DOWN))
              .stripTrailingZeros()
              .toPlainString();
      throw new Inestimable(
          "The horizon, "
              + Labels.number(horizon)
              + ", is beyond the follow-up"
              + (longest.length > 1
                  ? " of arm \"" + design.armLabels().get(shortest) + "\"."
                  : "."),
          "The longest possible horizon is " + possible + ".");
    }
  }
}
