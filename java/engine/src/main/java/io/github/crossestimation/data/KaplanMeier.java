package io.github.crossestimation.data;

import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Inestimable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;

/**
 * Turns censored times into an outcome: each arm's Kaplan-Meier estimate, plus the row's influence
 * on it. An arm's mean of those is the estimate, and their variance is Greenwood's.
 *
 * @param restrictedMean the area under the curve up to the horizon, or else its height there
 */
record KaplanMeier(boolean restrictedMean, double horizon) {
  /** Times this close, for their size, differ only by rounding. */
  private static final double TIED = 1.5e-8;

  /** Blocks get curves of their own if that moves an arm by this many standard errors. */
  private static final double WORTH_STRATIFYING = 0.2;

  /** A block's curve may stop short of the horizon if no more than this share is left by then. */
  private static final double MOST_LEFT = 0.3;

  /** {@code events} are 1, or 0 where the time is censored. */
  double[] pseudoValues(double[] times, double[] events, Design design) {
    Groups arms = Groups.of(design.armOfRow(), design.arms());
    requireFollowUp(times, arms, design);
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

  /** Each row's time, up to the horizon, or whether it is beyond; NaN if censoring hides that. */
  Censoring censoring(double[] times, double[] events) {
    double[] values = new double[times.length];
    double[] followed = new double[times.length];
    for (int row = 0; row < times.length; row++) {
      boolean ended = events[row] == 1 && times[row] <= horizon * (1 + TIED);
      boolean lost = !ended && times[row] * (1 + TIED) < horizon;
      followed[row] = lost || ended ? Math.min(times[row], horizon) : horizon;
      values[row] = lost ? Double.NaN : restrictedMean ? followed[row] : ended ? 0 : 1;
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
    for (int cell = 0; cell < cells.count(); cell++) {
      if (cells.size(cell) >= Design.UNITS_PER_BLOCK_TO_LEARN) {
        int[] rows = cells.members(cell);
        Times own = all.pick(rows);
        double end = Descriptives.range(own.times())[1];
        double left = end < horizon ? own.mean(new KaplanMeier(false, horizon).ofArm(own)) : 0;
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
   * Beyond its follow-up a curve stays level. This is what the whole arm says that it would lose.
   */
  private double lossAfter(double time, Times all, int[] arm) {
    Times later = all.pick(Arrays.stream(arm).filter(row -> all.times()[row] > time).toArray());
    return later.times().length == 0
        ? 0
        : later.mean(ofArm(later)) - (restrictedMean ? horizon : 1);
  }

  private static void place(double[] own, double shift, int[] rows, double[] values) {
    for (int k = 0; k < rows.length; k++) {
      values[rows[k]] = own[k] + shift;
    }
  }

  private void requireFollowUp(double[] times, Groups arms, Design design) {
    double[] longest = new double[arms.count()];
    int shortest = 0;
    for (int arm = 0; arm < longest.length; arm++) {
      longest[arm] = Descriptives.range(PlainArrays.pick(times, arms.members(arm)))[1];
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
    double[] times = rows.times();
    double[] events = rows.events();
    double[] weights = rows.weights();
    double[] steps = distinct(times);
    int[] stepOfRow = new int[times.length];
    double[] atRisk = new double[steps.length + 1];
    double[] ending = new double[steps.length];
    double[] censored = new double[steps.length];
    double total = Vectors.sum(weights);
    for (int row = 0; row < times.length; row++) {
      int found = Arrays.binarySearch(steps, times[row]);
      stepOfRow[row] = found >= 0 ? found : -found - 2;
      (events[row] == 1 ? ending : censored)[stepOfRow[row]] += weights[row] / total;
    }
    for (int s = steps.length - 1; s >= 0; s--) {
      atRisk[s] = atRisk[s + 1] + censored[s] + ending[s];
    }
    double[] stakes = new double[steps.length];
    double estimate = stakes(steps, atRisk, censored, stakes);
    // An event costs the stake over the weight that goes on; being at risk earns its expectation.
    double[] earned = new double[steps.length];
    for (int s = 0; s < steps.length; s++) {
      double goingOn = atRisk[s + 1] + censored[s];
      stakes[s] = goingOn > 0 ? stakes[s] / goingOn : 0;
      earned[s] = (s == 0 ? 0 : earned[s - 1]) + stakes[s] * ending[s] / atRisk[s];
    }
    double[] values = new double[times.length];
    Arrays.setAll(
        values, row -> estimate + earned[stepOfRow[row]] - events[row] * stakes[stepOfRow[row]]);
    return values;
  }

  /** Fills in how much of the estimate lies after each step, and returns the estimate. */
  private double stakes(double[] steps, double[] atRisk, double[] censored, double[] stakes) {
    int within = 0;
    double height = 1;
    for (; within < steps.length && steps[within] <= horizon * (1 + TIED); within++) {
      height *= (atRisk[within + 1] + censored[within]) / atRisk[within];
      stakes[within] = height;
    }
    if (!restrictedMean) {
      Arrays.fill(stakes, 0, within, height);
      return height;
    }
    double area = 0;
    for (int s = within - 1; s >= 0; s--) {
      area += stakes[s] * Math.max(0, (s == within - 1 ? horizon : steps[s + 1]) - steps[s]);
      stakes[s] = area;
    }
    return area + Math.min(horizon, steps[0]);
  }

  /** In ascending order, the first of each run of tied times. */
  private static double[] distinct(double[] times) {
    double[] sorted = times.clone();
    Arrays.sort(sorted);
    int count = 0;
    for (double time : sorted) {
      if (count == 0 || time > sorted[count - 1] * (1 + TIED)) {
        sorted[count++] = time;
      }
    }
    return Arrays.copyOf(sorted, count);
  }
}
