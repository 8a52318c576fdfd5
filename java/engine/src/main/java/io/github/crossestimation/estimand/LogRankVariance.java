package io.github.crossestimation.estimand;

/**
 * The variance of the observed less the expected events, summed over the times of events. Without
 * weights the expected form is the hypergeometric one. Each array is by side.
 */
final class LogRankVariance {
  /** The weights of an arm's events are taken to be those at risk, with the worth of so many. */
  private static final double PRIOR_EVENTS = 4;

  /**
   * The variance if events fell on the sides as their weights at risk say, and on rows of typical
   * weight.
   */
  private final double[] classical = new double[2];

  /** The variance if they fell on the sides that they did, but on rows of typical weight. */
  private final double[] bySides = new double[2];

  /** The variance from the very rows that they fell on. */
  private final double[] byRows = new double[2];

  private final double[] expectedEvents = new double[2];

  /** The hypergeometric factor, which is 1 for a single event. */
  static double forTies(WeightSums[] atRisk, WeightSums[] ended) {
    double rows = atRisk[0].rows + atRisk[1].rows;
    return (rows - ended[0].rows - ended[1].rows) / Math.max(1, rows - 1);
  }

  void add(WeightSums[] atRisk, WeightSums[] ended) {
    double total = atRisk[0].sum + atRisk[1].sum;
    double rows = atRisk[0].rows + atRisk[1].rows;
    double events = ended[0].rows + ended[1].rows;
    double hazard = (ended[0].sum + ended[1].sum) / total;
    for (int side = 0; side < 2; side++) {
      WeightSums own = atRisk[side];
      double other = atRisk[1 - side].sum / total;
      double factor = other * other * forTies(atRisk, ended);
      classical[side] += factor * hazard * own.squares;
      bySides[side] += own.rows > 0 ? factor * ended[side].sum * own.squares / own.sum : 0;
      byRows[side] += factor * ended[side].squares;
      expectedEvents[side] += events * own.rows / rows;
    }
  }

  /**
   * The variance if the arms' hazards are equal. It allows for heavy rows having more events, or
   * fewer.
   */
  double expected() {
    double sum = 0;
    for (int side = 0; side < 2; side++) {
      if (classical[side] > 0) {
        double prior = PRIOR_EVENTS * classical[side] / expectedEvents[side];
        sum += classical[side] * (byRows[side] + prior) / (bySides[side] + prior);
      }
    }
    return sum;
  }
}
