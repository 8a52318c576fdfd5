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

  /** {@code events} are 1, or 0 where the time is censored. */
  double[] pseudoValues(double[] times, double[] events, Design design) {
    Groups arms = Groups.of(design.armOfRow(), design.arms());
    requireFollowUp(times, arms, design);
    // Where the blocks' shares differ, each arm's curve must stand for all the blocks alike.
    double[] weights = design.pooled().inverseShares();
    Arrays.setAll(weights, row -> weights[row] * design.weight(row));
    double[] values = new double[times.length];
    for (int arm = 0; arm < arms.count(); arm++) {
      int[] rows = arms.members(arm);
      double[] own =
          ofArm(
              PlainArrays.pick(times, rows),
              PlainArrays.pick(events, rows),
              PlainArrays.pick(weights, rows));
      for (int k = 0; k < rows.length; k++) {
        values[rows[k]] = own[k];
      }
    }
    return values;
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

  private double[] ofArm(double[] times, double[] events, double[] weights) {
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
