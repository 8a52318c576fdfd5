package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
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
abstract class KaplanMeier implements Metric {
  private static final double TIED = Ties.OF_TIMES;

  /** Blocks get curves of their own if that moves an arm by this many standard errors. */
  private static final double WORTH_STRATIFYING = 0.2;

  /** A block's curve may stop short of the horizon if no more than this share is left by then. */
  private static final double MOST_LEFT = 0.3;

  final double horizon;

  KaplanMeier(double horizon) {
    this.horizon = Require.positive("horizon", horizon);
  }

  /**
   * The outcome of a row that was followed until an event, or with an event of 0 to the horizon.
   */
  abstract double outcome(double followed, double event);

  /** For each row of one curve, its estimate plus the row's influence on that. */
  abstract double[] pseudoValues(RiskSets curve);

  @Override
  public String label() {
    return "a censored time";
  }

  @Override
  public boolean hasInfluenceValues() {
    return true;
  }

  @Override
  public double[] range(double[] observed) {
    return new double[] {0, outcome(horizon, 0)};
  }

  @Override
  public Response respond(List<double[]> recorded, Design design) {
    return new Response(
        this, this, recorded, List.of(pseudoValues(recorded.get(0), recorded.get(1), design)));
  }

  /** {@code events} are 0 where the time is censored, and otherwise say which event came. */
  private double[] pseudoValues(double[] times, double[] events, Design design) {
    Groups arms = Groups.of(design.armOfRow(), design.arms());
    requireFollowUp(times, events, arms, design);
    // Where the blocks' shares differ, each arm's curve must stand for all the blocks alike.
    double[] weights = design.pooled().inverseShares();
    Arrays.setAll(weights, row -> weights[row] * design.weight(row));
    Times all = new Times(times, events, weights);
    double[] common = new double[times.length];
    for (int arm = 0; arm < arms.count(); arm++) {
      int[] rows = arms.members(arm);
      place(ofArm(all.pick(rows)), 0, rows, common);
    }
    if (!design.isBlocked()) {
      return common;
    }
    double[] stratified = byBlock(all, design, arms, common);
    for (int arm = 0; arm < arms.count(); arm++) {
      int[] rows = arms.members(arm);
      Times own = all.pick(rows);
      double[] values = PlainArrays.pick(common, rows);
      double gap = own.mean(PlainArrays.pick(stratified, rows)) - own.mean(values);
      if (Math.abs(gap) > WORTH_STRATIFYING * own.standardError(values)) {
        return stratified;
      }
    }
    return common;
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

  /** Some rows' times, events and weights. */
  private record Times(double[] times, double[] events, double[] weights) {
    Times pick(int[] rows) {
      return new Times(
          PlainArrays.pick(times, rows),
          PlainArrays.pick(events, rows),
          PlainArrays.pick(weights, rows));
    }

    double mean(double[] values) {
      return Vectors.dot(weights, values) / Vectors.sum(weights);
    }

    double standardError(double[] values) {
      double mean = mean(values);
      double[] terms = new double[values.length];
      Arrays.setAll(terms, row -> weights[row] * (values[row] - mean));
      return Math.sqrt(Vectors.dot(terms, terms)) / Vectors.sum(weights);
    }
  }

  /**
   * Censoring may differ between blocks, and one curve for them all is then biased. So each arm of
   * a large block gets a curve, and the small blocks together get one.
   */
  private double[] byBlock(Times all, Design design, Groups arms, double[] common) {
    int[] cellOfRow = new int[common.length];
    for (int row = 0; row < cellOfRow.length; row++) {
      int block = design.blockOfRow()[row];
      boolean large = design.fewestUnits(block) >= Design.UNITS_PER_BLOCK_TO_LEARN;
      cellOfRow[row] = (large ? 1 + block : 0) * design.arms() + design.armOfRow()[row];
    }
    Groups cells = Groups.of(cellOfRow, (1 + design.blocks()) * design.arms());
    double[] values = common.clone();
    KaplanMeier survival = new SurvivalProbability(horizon);
    for (int cell = 0; cell < cells.count(); cell++) {
      if (cells.size(cell) >= Design.UNITS_PER_BLOCK_TO_LEARN) {
        int[] rows = cells.members(cell);
        Times own = all.pick(rows);
        double end = Descriptives.range(own.times())[1];
        double left = end < horizon ? own.mean(survival.ofArm(own)) : 0;
        if (left <= MOST_LEFT) {
          double shift =
              left > 0 ? left * lossAfter(end, all, arms.members(cell % design.arms())) : 0;
          place(ofArm(own), shift, rows, values);
        }
      }
    }
    return values;
  }

  /**
   * A block's curve stays level after its last time. This is the change to the estimate, for each
   * row still event-free then, if it follows the whole arm's curve instead.
   */
  private double lossAfter(double time, Times all, int[] arm) {
    Times after = all.pick(Arrays.stream(arm).filter(row -> all.times()[row] > time).toArray());
    return after.times().length == 0 ? 0 : after.mean(ofArm(after)) - outcome(horizon, 0);
  }

  private static void place(double[] own, double shift, int[] rows, double[] values) {
    for (int k = 0; k < rows.length; k++) {
      values[rows[k]] = own[k] + shift;
    }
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

  private double[] ofArm(Times rows) {
    return pseudoValues(new RiskSets(rows.times(), rows.events(), rows.weights(), horizon));
  }
}
