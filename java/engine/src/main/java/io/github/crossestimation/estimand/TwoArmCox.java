package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cox's partial likelihood for one arm against another, its control. Its steps are the times of
 * events, from the latest to the earliest, with an empty one after each stratum.
 */
final class TwoArmCox {
  private static final int MOST_ITERATIONS = 100;

  /** The rows in order of stratum and time. The next four arrays are in that order. */
  private final int[] order;

  private final double[] events;
  private final int[] arms;
  private final double[] weights;

  /** The latest step at or before each row's time. */
  private final int[] stepOf;

  /** By step, and then for the control and the arm: the weight at risk, and that of the events. */
  private final double[] atRisk;

  private final double[] ended;

  /** The squared weights of the events, times the factor for ties, in the same order. */
  private final double[] squares;

  /** By step, the number of events. */
  private final int[] tied;

  private int steps;
  private final LogRankVariance logRankVariance = new LogRankVariance();

  /** The rows' score residuals at some hazard ratio, and the information there. */
  record Score(double[] residuals, double information) {}

  /**
   * The arms are 0 and 1, and rows of any third have a weight of 0. {@code strata} is null if there
   * is one.
   */
  TwoArmCox(
      Groups ties, int @Nullable [] strata, double[] events, int[] armOfRow, double[] weights) {
    order = ties.order();
    this.events = PlainArrays.pick(events, order);
    arms = PlainArrays.pick(armOfRow, order);
    this.weights = PlainArrays.pick(weights, order);
    stepOf = new int[events.length];
    int[] stratumOf = strata == null ? null : PlainArrays.pick(strata, order);
    int most = (int) Vectors.sum(events) + (strata == null ? 1 : Groups.countOf(strata));
    atRisk = new double[2 * most];
    ended = new double[2 * most];
    squares = new double[2 * most];
    tied = new int[most];
    Tally tally = new Tally();
    for (int tie = ties.count() - 1; tie >= 0; tie--) {
      int first = ties.starts()[tie];
      for (int place = first; place < ties.starts()[tie + 1]; place++) {
        tally.add(place);
      }
      tally.endTie();
      if (first == 0 || (stratumOf != null && stratumOf[first - 1] != stratumOf[first])) {
        steps++;
        tally = new Tally();
      }
    }
  }

  /** One stratum's rows at risk, as time runs back. */
  private final class Tally {
    private final WeightSums[] waiting = {new WeightSums(), new WeightSums()};
    private WeightSums[] struck = {new WeightSums(), new WeightSums()};

    void add(int place) {
      stepOf[place] = steps;
      if (weights[place] > 0) {
        waiting[arms[place]].add(weights[place]);
        if (events[place] > 0) {
          struck[arms[place]].add(weights[place]);
        }
      }
    }

    void endTie() {
      if (struck[0].rows + struck[1].rows > 0) {
        logRankVariance.add(waiting, struck);
        tied[steps] = struck[0].rows + struck[1].rows;
        for (int side = 0; side < 2; side++) {
          atRisk[2 * steps + side] = waiting[side].sum;
          ended[2 * steps + side] = struck[side].sum;
          squares[2 * steps + side] =
              struck[side].squares * LogRankVariance.forTies(waiting, struck);
        }
        steps++;
        struck = new WeightSums[] {new WeightSums(), new WeightSums()};
      }
    }
  }

  LogRankVariance logRankVariance() {
    return logRankVariance;
  }

  /** The variance of Breslow's score, if a row's hazard had nothing to do with its weight. */
  double martingaleVariance(double beta) {
    Step terms = new Step(beta, false);
    double sum = 0;
    for (int step = 0; step < steps; step++) {
      terms.moveTo(step);
      sum += squares[2 * step] * Math.pow(terms.share, 2);
      sum += squares[2 * step + 1] * Math.pow(1 - terms.share, 2);
    }
    return sum;
  }

  /**
   * The log of the hazard ratio. It is NaN unless each arm has an event while the other is at risk,
   * since the maximum is otherwise infinite.
   */
  double logHazardRatio(boolean efron) {
    if (!hasEventBesideOther(0) || !hasEventBesideOther(1)) {
      return Double.NaN;
    }
    double beta = 0;
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      Step terms = new Step(beta, efron);
      double score = 0;
      double information = 0;
      for (int step = 0; step < steps; step++) {
        terms.moveTo(step);
        score += ended[2 * step + 1] * (1 - terms.share) - ended[2 * step] * terms.share;
        information += terms.information;
      }
      double move = Math.max(-2, Math.min(2, score / information));
      if (Math.abs(move) < 1e-8) {
        return beta + move;
      }
      low = move > 0 ? beta : low;
      high = move < 0 ? beta : high;
      beta = low < beta + move && beta + move < high ? beta + move : (low + high) / 2;
    }
    return beta;
  }

  private boolean hasEventBesideOther(int side) {
    return IntStream.range(0, steps)
        .anyMatch(step -> ended[2 * step + side] > 0 && atRisk[2 * step + 1 - side] > 0);
  }

  /**
   * One step's terms at some hazard ratio. By Efron's rule tied events come one after another, and
   * each takes an equal part of all their rows out of the risk set. By Breslow's they come at once.
   */
  private final class Step {
    private final double ratio;
    private final boolean efron;

    /** The arm's share of the hazard, on average over the events. */
    double share;

    double information;

    /**
     * By side: what being at risk takes off a residual, and how much of that an event is spared.
     */
    final double[] expected = new double[2];

    final double[] spared = new double[2];

    Step(double beta, boolean efron) {
      ratio = Math.exp(beta);
      this.efron = efron;
    }

    void moveTo(int step) {
      int turns = efron ? tied[step] : Math.min(1, tied[step]);
      double weight = (ended[2 * step] + ended[2 * step + 1]) / turns;
      share = 0;
      information = 0;
      Arrays.fill(expected, 0);
      Arrays.fill(spared, 0);
      for (int turn = 0; turn < turns; turn++) {
        double gone = (double) turn / turns;
        double own = ratio * (atRisk[2 * step + 1] - gone * ended[2 * step + 1]);
        double total = own + atRisk[2 * step] - gone * ended[2 * step];
        double ownShare = own / total;
        share += ownShare / turns;
        information += weight * ownShare * (1 - ownShare);
        for (int side = 0; side < 2; side++) {
          double term = (side - ownShare) * (side == 0 ? 1 : ratio) * weight / total;
          expected[side] += term;
          spared[side] += gone * term;
        }
      }
    }
  }

  /** A residual is the integral of the row's arm less the arm's share, over its martingale. */
  Score at(double beta, boolean efron) {
    Step terms = new Step(beta, efron);
    double[] residuals = new double[order.length];
    double information = 0;
    // By side: what being at risk until now takes off.
    double[] expected = new double[2];
    for (int place = 0, step = steps; place < order.length; place++) {
      while (step > stepOf[place]) {
        terms.moveTo(--step);
        information += terms.information;
        for (int side = 0; side < 2; side++) {
          expected[side] = tied[step] > 0 ? expected[side] + terms.expected[side] : 0;
        }
      }
      int side = arms[place];
      residuals[order[place]] =
          weights[place] > 0
              ? events[place] * (side - terms.share + terms.spared[side]) - expected[side]
              : 0;
    }
    return new Score(residuals, information);
  }

  /**
   * Where every row is a control: each one's event less its cumulative hazard, the log-rank score.
   */
  double[] martingaleResiduals() {
    double[] hazards = new double[steps];
    for (int step = steps - 1; step >= 0; step--) {
      hazards[step] =
          ended[2 * step] > 0 ? hazards[step + 1] + ended[2 * step] / atRisk[2 * step] : 0;
    }
    double[] residuals = new double[events.length];
    for (int place = 0; place < order.length; place++) {
      residuals[order[place]] = events[place] - hazards[stepOf[place]];
    }
    return residuals;
  }
}
