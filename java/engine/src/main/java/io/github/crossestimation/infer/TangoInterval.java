package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;

/**
 * The score test and interval of Tango (1998) for two rates in matched pairs, and its like for
 * their ratio and their odds ratio. It rests on the pairs' two-by-two table, which follows from the
 * rates and the variance of their contrast. So an adjusted estimate has a table too.
 *
 * @param table the shares of the pairs with no event, with one in the second arm alone, in the
 *     first alone, and in both
 */
record TangoInterval(RateContrasts contrast, double[] table, double pairs) implements RatePivot {
  /** An empty cell has this share, so that a hypothesis can make it grow. */
  private static final double EMPTY = 1e-13;

  /** No log of a ratio is looked for beyond this. */
  private static final double FARTHEST = 25;

  private static final int MOST_TANGENTS = 50;

  /** {@code binomial} is what the contrast's variance would be if the arms were independent. */
  static TangoInterval of(RateContrasts contrast, double variance, double binomial) {
    double first = contrast.rates()[0];
    double second = contrast.rates()[1];
    double[] weights = contrast.weights()[0];
    double perCovariance =
        2
            * weights[0]
            * weights[1]
            * contrast.slope(0)
            * contrast.slope(1)
            / contrast.divisors()[0];
    double wanted = perCovariance < 0 ? (variance - binomial) / perCovariance : 0;
    double both =
        Math.max(
            Math.max(0, first + second - 1),
            Math.min(Math.min(first, second), first * second + wanted));
    double held = binomial + perCovariance * (both - first * second);
    double[] table = {1 - first - second + both, second - both, first - both, both};
    Arrays.setAll(table, cell -> Math.max(EMPTY, table[cell]));
    // Modelled outcomes can vary more than any table of so many pairs.
    double share = variance > held && held > 1e-6 * binomial ? held / variance : 1;
    return new TangoInterval(contrast, table, share * (contrast.divisors()[0] + 1));
  }

  @Override
  public double distance(int side, double tested) {
    double[] fitted = table;
    double before = Double.NaN;
    // Only an odds ratio's constraint is curved, and needs more than one tangent.
    for (int step = 0;
        step < MOST_TANGENTS && !(Math.abs(sumOf(fitted) - before) < 1e-11);
        step++) {
      before = sumOf(fitted);
      fitted = onTangent(tested / contrast.weights()[0][0], before);
    }
    double chiSquared = 0;
    for (int cell = 0; cell < table.length; cell++) {
      chiSquared += pairs * Math.pow(table[cell] - fitted[cell], 2) / fitted[cell];
    }
    return Math.sqrt(chiSquared);
  }

  @Override
  public double reach(int side, double critical) {
    double end =
        Math.abs(contrast.weights()[0][0])
            * (contrast.kind().contrast() == Contrast.DIFFERENCE ? 1 : FARTHEST);
    double start = Math.max(-end, side * contrast.estimate());
    return side * Bisection.between(start, end, at -> distance(side, side * at) >= critical);
  }

  private static double sumOf(double[] table) {
    return table[1] + table[2] + 2 * table[3];
  }

  /** The likeliest table on the tangent to a value of the contrast, where the rates have a sum. */
  private double[] onTangent(double value, double sum) {
    Contrast link = contrast.kind().contrast();
    double second = secondRate(link, value, sum);
    double first = link.inverse(link.link(second) + value);
    double ofFirst = link.linkSlope(first);
    double ofSecond = -link.linkSlope(second);
    double[] scores = {0, ofSecond, ofFirst, ofFirst + ofSecond};
    double mean = ofFirst * first + ofSecond * second;
    double sign = Vectors.dot(scores, table) > mean ? 1 : -1;
    Vectors.scale(scores, sign);
    return tilted(
        scores, Bisection.root(t -> sign * mean - Vectors.dot(scores, tilted(scores, t))));
  }

  private static double secondRate(Contrast link, double value, double sum) {
    double ratio = Math.exp(value);
    double linear = 1 + ratio - sum * (ratio - 1);
    double root = Math.sqrt(Math.max(0, linear * linear + 4 * (ratio - 1) * sum));
    return switch (link) {
      case DIFFERENCE -> (sum - value) / 2;
      case RATIO, LIFT -> sum / (1 + ratio);
      case ODDS_RATIO -> linear > 0 ? 2 * sum / (linear + root) : (root - linear) / (2 * ratio - 2);
    };
  }

  /** The likeliest tables with ever lower mean scores, as the tilt grows from 0. */
  private double[] tilted(double[] scores, double tilt) {
    double least = Math.min(scores[1], scores[2]);
    double[] tilted = new double[table.length];
    for (int cell = 0; cell < tilted.length; cell++) {
      tilted[cell] = table[cell] / (1 + tilt * (scores[cell] - least));
    }
    Vectors.scale(tilted, 1 / Vectors.sum(tilted));
    return tilted;
  }
}
