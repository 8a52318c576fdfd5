package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.QuantileIntervals;
import io.github.crossestimation.infer.Reach;
import io.github.crossestimation.run.Inestimable;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * One arm's quantile, as a function of its share of rows above a cut at the unadjusted quantile.
 * Adjustment moves that share, and the quantile is read at a level that has moved as far.
 */
final class ArmQuantile {
  /**
   * Beyond so many standard errors, neighbouring steps are merged, so that a result stays small.
   */
  private static final double EXACT_WITHIN = 6;

  private static final double MERGED_RATIO = 1.05;

  private final Distribution distribution;
  private final double probability;

  /** The place of the first value above the cut. */
  private final int firstAbove;

  /** The standard error of a share at this probability, if rows were independent. */
  private final double workingError;

  /** Ties can leave the share nearer 0 or 1 than the probability is, and its error too small. */
  private final double forTies;

  private final double halfARow;

  /** Whether the distribution is a Kaplan-Meier curve, which may not reach the quantile. */
  private final boolean censored;

  /** {@code squares} is the sum of the rows' squared weights. */
  ArmQuantile(Distribution distribution, double probability, double squares, boolean censored) {
    this.distribution = distribution;
    this.probability = probability;
    this.censored = censored;
    firstAbove = firstAbove(distribution, probability, censored);
    double share = distribution.shareBelow(firstAbove);
    double wanted = probability * (1 - probability);
    workingError = Math.sqrt(wanted * squares);
    halfARow = squares / 2;
    forTies =
        Math.abs(share - probability) > squares && share * (1 - share) > Distribution.ROUNDING
            ? Math.sqrt(Math.max(1, wanted / (share * (1 - share))))
            : 1;
  }

  /** Rows tied at the quantile go to the side that leaves the share nearer the probability. */
  static int firstAbove(Distribution distribution, double probability, boolean censored) {
    int place = distribution.placeOf(probability);
    boolean below =
        distribution.shares()[place] - probability
            <= probability - distribution.shareBelow(place) + Distribution.ROUNDING;
    return below && !(censored && Double.isInfinite(distribution.values()[place]))
        ? place + 1
        : place;
  }

  /** Whether the unadjusted curve falls as far as the quantile. */
  boolean isReached() {
    return Double.isFinite(valueAt(probability));
  }

  boolean isAbove(double outcome) {
    return firstAbove < distribution.values().length
        && outcome >= distribution.values()[firstAbove];
  }

  /** {@code above} is the estimate of the share above the cut. */
  double at(double above) {
    return valueAt(level(above));
  }

  /** Where a curve is flat at the very level, its quantile is the middle of that stretch. */
  private double valueAt(double level) {
    double[] values = distribution.values();
    int place = distribution.placeOf(level);
    boolean flat =
        censored
            && place + 1 < values.length
            && Double.isFinite(values[place + 1])
            && distribution.shares()[place] < level + Distribution.ROUNDING;
    return flat ? (values[place] + values[place + 1]) / 2 : values[place];
  }

  private double level(double above) {
    return probability + above - (1 - distribution.shareBelow(firstAbove));
  }

  private double usable(double error) {
    return error > Distribution.ROUNDING ? forTies * error : workingError;
  }

  /** Woodruff's limits on one side, on the scale of a link. {@code error} is that of the share. */
  Reach reach(int side, double above, double error, DoubleUnaryOperator link) {
    return reachFrom(level(above), side, usable(error), link);
  }

  private Reach reachFrom(double level, int side, double error, DoubleUnaryOperator link) {
    double[] values = distribution.values();
    int centre = distribution.placeOf(level);
    DoubleStream.Builder from = DoubleStream.builder();
    DoubleStream.Builder distances = DoubleStream.builder();
    double estimate = valueAt(level);
    int first = side < 0 && estimate > values[centre] ? centre : centre + side;
    for (int place = first; -1 <= place && place <= values.length; place += side) {
      double start =
          Math.max(
              0, side * (distribution.shareBelow(side > 0 ? place : place + 1) - level) / error);
      if (start > EXACT_WITHIN) {
        int last = distribution.placeOf(level + side * MERGED_RATIO * start * error);
        place = side * last > side * place ? last : place;
      }
      double distance =
          place < 0 || place == values.length
              ? Double.NaN
              : side * (link.applyAsDouble(values[place]) - link.applyAsDouble(estimate));
      from.add(start);
      distances.add(Double.isNaN(distance) ? Double.POSITIVE_INFINITY : distance);
    }
    return new Reach(from.build().toArray(), distances.build().toArray(), halfARow / error);
  }

  /**
   * The quantile's standard error over the share's. It is read from the unadjusted interval's
   * width, but on counts that may be nothing, so a gap to a neighbouring value is its floor.
   */
  double slope(double above, double error) {
    double critical = QuantileIntervals.USUAL_CRITICAL;
    double[] values = distribution.values();
    int highest = distribution.placeOf(probability + critical * workingError);
    // An interval that is open above still needs some slope, for its degrees of freedom.
    highest -= censored && highest > 0 && Double.isInfinite(values[highest]) ? 1 : 0;
    double width =
        values[highest]
            - values[
                Math.min(highest, distribution.placeOf(probability - critical * workingError))];
    if (!Double.isFinite(width + at(above))) {
      throw new Inestimable(
          "So many values are infinite that the quantile or its interval is too.",
          "Ask for a quantile further from them.");
    }
    double slope = width / (2 * critical * workingError);
    for (int side = -1; side <= 1; side += 2) {
      Reach reach = reach(side, above, error, DoubleUnaryOperator.identity());
      for (int k = 0; k < reach.from().length && (k == 0 || reach.from()[k] <= critical); k++) {
        double gap = reach.distances()[k] - (k == 0 ? 0 : reach.distances()[k - 1]);
        if (Double.isFinite(gap)) {
          slope = Math.max(slope, gap / Math.max(critical, reach.from()[k]) / usable(error));
        }
      }
    }
    return forTies * slope;
  }
}
