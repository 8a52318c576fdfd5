package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * The steps of one Kaplan-Meier curve, one for each distinct time. Weights are shares of the whole,
 * and an event of any kind ends a row's time at risk.
 */
final class RiskSets {
  final double[] times;

  /** The steps up to the horizon. */
  final int within;

  /** By step, as far as the horizon: the curve's height after it. */
  final double[] heights;

  private final double[] events;
  private final int[] stepOfRow;
  private final double[] atRisk;
  private final double[] weights;
  private final double total;
  private final double[] ending;
  private final double[] censored;

  /** The censoring weights; null without blocks, where every row keeps its weight. */
  private final @Nullable CensoringWeights followed;

  /** By row: what its weight has been multiplied by when it leaves. */
  private final double[] atExit;

  RiskSets(
      Groups ties,
      double[] timeOfRow,
      double[] events,
      double[] weights,
      int @Nullable [] blocks,
      double horizon) {
    this.events = events;
    this.weights = weights;
    followed = blocks == null ? null : CensoringWeights.of(ties, events, weights, blocks);
    atExit = followed == null ? PlainArrays.filled(weights.length, 1) : followed.atExit();
    times = new double[ties.count()];
    stepOfRow = new int[timeOfRow.length];
    ending = new double[times.length];
    censored = new double[times.length];
    total = Vectors.sum(weights);
    // Gathering first keeps the loop below from waiting on memory.
    double[] sortedEvents = PlainArrays.pick(events, ties.order());
    double[] sortedWeights = new double[weights.length];
    Vectors.addProducts(sortedWeights, weights, atExit);
    sortedWeights = PlainArrays.pick(sortedWeights, ties.order());
    Arrays.setAll(times, s -> timeOfRow[ties.order()[ties.starts()[s]]]);
    for (int s = 0; s < times.length; s++) {
      for (int place = ties.starts()[s]; place < ties.starts()[s + 1]; place++) {
        stepOfRow[ties.order()[place]] = s;
        (sortedEvents[place] != 0 ? ending : censored)[s] += sortedWeights[place] / total;
      }
    }
    // Weight only passes between rows that are at risk, so it all leaves with some row.
    atRisk = new double[times.length + 1];
    for (int s = times.length - 1; s >= 0; s--) {
      atRisk[s] = atRisk[s + 1] + censored[s] + ending[s];
    }
    heights = new double[times.length];
    int count = 0;
    for (double height = 1;
        atRisk[count] > 0 && times[count] <= horizon * (1 + Ties.OF_TIMES);
        count++) {
      height *= (atRisk[count + 1] + censored[count]) / atRisk[count];
      heights[count] = height;
    }
    within = count;
  }

  double atRisk(int step) {
    return atRisk[step];
  }

  /** By step, the weight that one kind of event ended. */
  double[] endedBy(double event) {
    double[] ended = new double[times.length];
    for (int row = 0; row < events.length; row++) {
      if (events[row] == event) {
        ended[stepOfRow[row]] += weights[row] * atExit[row] / total;
      }
    }
    return ended;
  }

  /**
   * An estimate plus each row's influence through the curve, given the part of the estimate that
   * lies after each step. An event takes away that part, over the weight still at risk.
   */
  double[] pseudoValues(double estimate, double[] after) {
    double[] change = new double[times.length];
    for (int s = 0; s < within; s++) {
      double goingOn = atRisk[s + 1] + censored[s];
      change[s] = goingOn > 0 ? -after[s] / goingOn : 0;
    }
    double[] values = integral(change, ending, event -> event != 0);
    Arrays.setAll(values, row -> estimate + values[row]);
    return values;
  }

  /**
   * By row, a martingale integral: what its event is worth at its step, less what was expected of
   * it at each step at risk. {@code ended} is the weight of the events that count.
   */
  double[] integral(double[] worth, double[] ended, DoublePredicate counts) {
    double[] expected = new double[times.length];
    for (int s = 0; s < within; s++) {
      expected[s] = worth[s] * ended[s] / atRisk[s];
    }
    double[] values;
    if (followed == null) {
      for (int s = 1; s < expected.length; s++) {
        expected[s] += expected[s - 1];
      }
      values = PlainArrays.pick(expected, stepOfRow);
    } else {
      values = followed.sumWhileAtRisk(expected);
    }
    for (int row = 0; row < values.length; row++) {
      values[row] =
          (counts.test(events[row]) ? atExit[row] * worth[stepOfRow[row]] : 0) - values[row];
    }
    return values;
  }
}
