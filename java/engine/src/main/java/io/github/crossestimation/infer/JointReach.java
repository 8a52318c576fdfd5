package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How far a contrast of quantiles reaches from its estimate: as far as they can move it while their
 * shares stay within their confidence ellipse. Beside ties or a gap, two quantiles that are each a
 * close call may both be a whole step off. Where the rows are dense, this is the method of variance
 * estimates recovery (MOVER; Zou and Donner 2008), which is also its floor.
 */
final class JointReach {
  /** Three quantiles or more share out the squared critical value in so many parts. */
  private static final int PARTS = 48;

  private final List<Reach[]> quantiles = new ArrayList<>();
  private final double[] weights;

  /** The correlations of the quantiles' moves toward one side of the contrast. */
  private final double[][] correlations;

  JointReach(QuantileIntervals all, double[] ofAll) {
    int[] used = IntStream.range(0, ofAll.length).filter(s -> Math.abs(ofAll[s]) > 1e-10).toArray();
    weights = PlainArrays.pick(ofAll, used);
    correlations = new double[used.length][used.length];
    for (int s = 0; s < used.length; s++) {
      quantiles.add(all.quantiles().get(used[s]));
      for (int t = 0; t < used.length; t++) {
        correlations[s][t] =
            all.correlations()[used[s] * ofAll.length + used[t]]
                * Math.signum(weights[s] * weights[t]);
      }
    }
  }

  /** It never falls as the critical value rises, so intervals nest. */
  double at(int side, double critical) {
    double most = recovered(side, critical);
    // Where moves cancel, one quantile's step can shorten the sum, so earlier values count too.
    boolean cancel =
        Arrays.stream(correlations).flatMapToDouble(Arrays::stream).anyMatch(r -> r < 0);
    for (int s = 0; cancel && s < weights.length; s++) {
      double[] from = toward(s, side).from();
      for (int k = 0; k < from.length && from[k] <= critical; k++) {
        most = Math.max(most, recovered(side, from[k]));
      }
    }
    return Math.max(
        most,
        weights.length == 2
            ? Math.max(farthest(0, 1, side, critical), farthest(1, 0, side, critical))
            : farthestOfMany(side, critical));
  }

  private Reach toward(int quantile, int side) {
    return quantiles.get(quantile)[side * weights[quantile] > 0 ? 1 : 0];
  }

  /** What a quantile adds when its share has moved so many standard errors toward a side. */
  private double moved(int quantile, int side, double errors) {
    Reach reach = toward(quantile, side);
    return Math.abs(weights[quantile])
        * (errors >= 0 ? reach.at(errors - reach.lag()) : -toward(quantile, -side).at(-errors));
  }

  private double recovered(int side, double critical) {
    double[] terms = new double[weights.length];
    Arrays.setAll(terms, s -> Math.abs(weights[s]) * toward(s, side).at(critical));
    return Double.isInfinite(Vectors.sum(terms)) ? Double.POSITIVE_INFINITY : length(terms);
  }

  private double length(double[] terms) {
    double sum = 0;
    for (int s = 0; s < terms.length; s++) {
      sum += terms[s] * Vectors.dot(correlations[s], terms);
    }
    return Math.sqrt(Math.max(0, sum));
  }

  /** For each step of the one, the other goes as far as the ellipse then allows. */
  private double farthest(int one, int other, int side, double critical) {
    Reach steps = toward(one, side);
    double r = correlations[one][other];
    double most = 0;
    for (int k = 0; k < steps.from().length && steps.from()[k] + steps.lag() <= critical; k++) {
      double spent = Math.max(steps.from()[k] + steps.lag(), r * critical);
      double left =
          r * spent + Math.sqrt(Math.max(0, (1 - r * r) * (critical * critical - spent * spent)));
      double sum = Math.abs(weights[one]) * steps.distances()[k] + moved(other, side, left);
      most = sum > most ? sum : most;
    }
    return most;
  }

  /**
   * The farthest that three quantiles or more reach, by dynamic programming on a sphere that is
   * scaled for the correlations.
   */
  private double farthestOfMany(int side, double critical) {
    double[] sizes = Arrays.stream(weights).map(Math::abs).toArray();
    double radius = critical * length(sizes) / Math.sqrt(Vectors.dot(sizes, sizes));
    double[] best = new double[PARTS + 1];
    for (int s = 0; s < weights.length; s++) {
      double[] before = best.clone();
      for (int own = 0; own <= PARTS; own++) {
        double gain = moved(s, side, radius * Math.sqrt((double) own / PARTS));
        for (int spent = own; spent <= PARTS; spent++) {
          best[spent] = Math.max(best[spent], before[spent - own] + gain);
        }
      }
    }
    return best[PARTS];
  }
}
