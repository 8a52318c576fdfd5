package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.SquareRoot;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Rng;
import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/**
 * The chance that the smallest of some correlated tests' p-values falls below a bound. Each test is
 * taken to its normal score, so their degrees of freedom may differ.
 *
 * <p>A draw forces one score past the bound and counts how many others go with it (Owen, Maximov
 * and Chertkov 2019). The error is then a small share of the chance, however small that is. The
 * draws have a fixed seed, so the result is always the same.
 */
final class MaxT {
  private static final int MOST_DRAWS = 100_000;
  private static final int FEWEST_DRAWS = 2000;
  private static final double WORK = 4e7;

  /** Below this a normal quantile loses its digits, and Bonferroni's bound is used. */
  private static final double SMALLEST_P = 1e-10;

  private final double[][] correlation;
  private final int tails;
  private final double[][] scores;

  /** For each draw, how far into the tail its forced score lies, from 0 to 1. */
  private final double[] depths;

  MaxT(double[][] correlation, int tails) {
    this.tails = tails;
    this.correlation = correlation;
    int count = correlation.length;
    int rounds =
        (int) Math.ceil(Math.max(FEWEST_DRAWS, Math.min(MOST_DRAWS, WORK / count / count)) / count);
    double[][] root = SquareRoot.of(correlation);
    Rng rng = new Rng(1);
    scores = new double[rounds * count][count];
    depths = new double[scores.length];
    double[] independent = new double[count];
    for (int draw = 0; draw < scores.length; draw++) {
      Arrays.setAll(independent, k -> Math.sqrt(2) * Erf.erfInv(2 * rng.nextFraction() - 1));
      Vectors.dots(root, PlainArrays.indices(count), count, independent, 0, count, scores[draw]);
      depths[draw] = (Math.floorDiv(draw, count) + rng.nextFraction()) / rounds;
    }
  }

  /** The chance that some test's p-value falls below a bound, if no effect is real. */
  double chance(double bound) {
    int count = correlation.length;
    if (bound < SMALLEST_P || bound >= 1) {
      return Math.min(1, count * bound);
    }
    double critical = upperQuantile(bound);
    double sum = 0;
    for (int draw = 0; draw < scores.length; draw++) {
      int forced = draw % count;
      double push = upperQuantile(Math.max(1e-15, bound * depths[draw])) - scores[draw][forced];
      int beyond = 0;
      for (int k = 0; k < count; k++) {
        double score = scores[draw][k] + push * correlation[forced][k];
        beyond += k == forced || (tails == 2 ? Math.abs(score) : score) >= critical ? 1 : 0;
      }
      sum += 1.0 / beyond;
    }
    return Math.min(1, count * bound * sum / scores.length);
  }

  /** The bound that has this chance. */
  double bound(double chance) {
    double low = chance / correlation.length;
    double high = chance;
    while (high - low > 1e-6 * low) {
      double middle = (low + high) / 2;
      if (chance(middle) > chance) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low;
  }

  private double upperQuantile(double pValue) {
    return Math.sqrt(2) * Erf.erfcInv(2 * pValue / tails);
  }
}
