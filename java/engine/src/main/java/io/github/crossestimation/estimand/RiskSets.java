package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;

/**
 * The steps of one Kaplan-Meier curve, one for each distinct time. Weights are shares of the whole,
 * and an event of any kind ends a row's time at risk.
 */
final class RiskSets {
  final double[] times;
  final double[] events;

  /** The steps up to the horizon. */
  final int within;

  /** By step, as far as the horizon: the curve's height after it. */
  final double[] heights;

  final int[] stepOfRow;
  final double[] atRisk;
  private final double[] weights;
  private final double total;
  private final double[] ending;
  private final double[] censored;

  RiskSets(double[] timeOfRow, double[] events, double[] weights, double horizon) {
    this.events = events;
    this.weights = weights;
    Groups ties = Ties.of(timeOfRow, Ties.OF_TIMES);
    times = new double[ties.count()];
    stepOfRow = new int[timeOfRow.length];
    ending = new double[times.length];
    censored = new double[times.length];
    total = Vectors.sum(weights);
    // Gathering first keeps the loop below from waiting on memory.
    double[] sortedEvents = PlainArrays.pick(events, ties.order());
    double[] sortedWeights = PlainArrays.pick(weights, ties.order());
    Arrays.setAll(times, s -> timeOfRow[ties.order()[ties.starts()[s]]]);
    for (int s = 0; s < times.length; s++) {
      for (int place = ties.starts()[s]; place < ties.starts()[s + 1]; place++) {
        stepOfRow[ties.order()[place]] = s;
        (sortedEvents[place] != 0 ? ending : censored)[s] += sortedWeights[place] / total;
      }
    }
    atRisk = new double[times.length + 1];
    for (int s = times.length - 1; s >= 0; s--) {
      atRisk[s] = atRisk[s + 1] + censored[s] + ending[s];
    }
    heights = new double[times.length];
    int count = 0;
    for (double height = 1;
        count < times.length && times[count] <= horizon * (1 + Ties.OF_TIMES);
        count++) {
      height *= (atRisk[count + 1] + censored[count]) / atRisk[count];
      heights[count] = height;
    }
    within = count;
  }

  /** By step, the weight that one kind of event ended. */
  double[] endedBy(double event) {
    double[] ended = new double[times.length];
    for (int row = 0; row < events.length; row++) {
      if (events[row] == event) {
        ended[stepOfRow[row]] += weights[row] / total;
      }
    }
    return ended;
  }

  /**
   * An estimate plus each row's influence through the curve, given the part of the estimate that
   * lies after each step. That is a martingale integral: an event takes away the part after it,
   * over the weight still at risk, and each step at risk adds back its expected loss.
   */
  double[] pseudoValues(double estimate, double[] after) {
    double[] loss = new double[times.length];
    double[] earned = new double[times.length];
    for (int s = 0; s < times.length; s++) {
      double goingOn = atRisk[s + 1] + censored[s];
      loss[s] = goingOn > 0 ? after[s] / goingOn : 0;
      earned[s] = (s == 0 ? 0 : earned[s - 1]) + loss[s] * ending[s] / atRisk[s];
    }
    double[] values = new double[events.length];
    for (int row = 0; row < values.length; row++) {
      int s = stepOfRow[row];
      values[row] = estimate + earned[s] - (events[row] != 0 ? loss[s] : 0);
    }
    return values;
  }
}
