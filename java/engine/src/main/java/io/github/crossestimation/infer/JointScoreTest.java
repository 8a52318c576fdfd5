package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The score test that several contrasts of rates are all 0: a Wald test whose variances are those
 * of the likeliest rates under the null. For the arms of a simple trial it is Pearson's
 * chi-squared.
 */
final class JointScoreTest {
  private static final int MOST_STEPS = 200;

  /** Later steps are halved, since with few events full ones can go back and forth. */
  private static final int FULL_STEPS = 8;

  /** No rate is fitted nearer to 0 or 1 than this share of an event. */
  private static final double LEAST_EVENTS = 1e-6;

  private final RateContrasts contrasts;
  private final double[][] weights;
  private final double[] sizes;
  private final double[] fitted;

  private JointScoreTest(RateContrasts contrasts) {
    this.contrasts = contrasts;
    weights = contrasts.weights();
    sizes = contrasts.sizes();
    double common = Vectors.dot(sizes, contrasts.rates()) / Vectors.sum(sizes);
    fitted = new double[sizes.length];
    Arrays.setAll(fitted, k -> inside(k, common));
  }

  /** {@code covariance} is the design's own, of the contrasts. NaN if they are dependent. */
  static double chiSquared(RateContrasts contrasts, double[][] covariance) {
    JointScoreTest test = new JointScoreTest(contrasts);
    double[] scores = test.standardizedScores();
    if (scores == null) {
      return Double.NaN;
    }
    return Double.isNaN(contrasts.divisors()[0])
        ? Vectors.dot(scores, scores)
        : test.overDesignEffect(scores, covariance);
  }

  /** The contrasts over their errors under the null, whose rates Fisher scoring finds. */
  private double @Nullable [] standardizedScores() {
    double[] rates = contrasts.rates();
    double[] scores = new double[weights.length];
    double[] working = new double[rates.length];
    for (int step = 0; step < MOST_STEPS; step++) {
      Cholesky factor = JointTests.factor(covariance(k -> slope(k) * slope(k) * variance(k)));
      if (factor == null) {
        return step == 0 ? null : scores;
      }
      double before = Vectors.dot(scores, scores);
      Arrays.setAll(working, k -> contrasts.link(fitted[k]) + slope(k) * (rates[k] - fitted[k]));
      Arrays.setAll(scores, r -> Vectors.dot(weights[r], working));
      factor.substituteForward(scores);
      if (Math.abs(Vectors.dot(scores, scores) - before) <= 1e-10 * before) {
        break;
      }
      double[] multipliers = scores.clone();
      factor.substituteBack(multipliers);
      for (int k = 0; k < rates.length; k++) {
        double target = rates[k];
        for (int r = 0; r < weights.length; r++) {
          target -= variance(k) * slope(k) * weights[r][k] * multipliers[r];
        }
        // No step goes over halfway to a bound, where a rate would stick.
        target = Math.max(fitted[k] / 2, Math.min((1 + fitted[k]) / 2, inside(k, target)));
        fitted[k] = step < FULL_STEPS ? target : (fitted[k] + target) / 2;
      }
    }
    return scores;
  }

  /**
   * The design effect is the matrix that takes the binomial covariance to the design's. Half an
   * event in each keeps it defined where arms have none.
   */
  private double overDesignEffect(double[] scores, double[][] found) {
    IntToDoubleFunction halfAnEvent = k -> contrasts.halfAnEvent(k, slope(k));
    double[][] binomial =
        covariance(k -> contrasts.binomialVariance(k) + halfAnEvent.applyAsDouble(k));
    double[][] design = covariance(halfAnEvent);
    for (int r = 0; r < design.length; r++) {
      Vectors.add(design[r], Math.pow(contrasts.kind().span(), -2), found[r], 0, design.length);
    }
    Cholesky ofBinomial = JointTests.factor(binomial);
    Cholesky ofDesign = JointTests.factor(design);
    if (ofBinomial == null || ofDesign == null) {
      return Double.NaN;
    }
    ofBinomial.substituteBack(scores);
    double[] whitened = Arrays.stream(binomial).mapToDouble(r -> Vectors.dot(r, scores)).toArray();
    ofDesign.substituteForward(whitened);
    return Vectors.dot(whitened, whitened);
  }

  private double[][] covariance(IntToDoubleFunction ofRate) {
    double[][] covariance = new double[weights.length][weights.length];
    for (int k = 0; k < sizes.length; k++) {
      double variance = ofRate.applyAsDouble(k);
      // Most rates are in only one contrast.
      int rate = k;
      int[] rows = IntStream.range(0, weights.length).filter(r -> weights[r][rate] != 0).toArray();
      for (int r : rows) {
        for (int other : rows) {
          covariance[r][other] += variance * weights[r][k] * weights[other][k];
        }
      }
    }
    return covariance;
  }

  private double inside(int k, double rate) {
    return Math.max(LEAST_EVENTS / sizes[k], Math.min(1 - LEAST_EVENTS / sizes[k], rate));
  }

  private double slope(int k) {
    return contrasts.kind().contrast().linkSlope(fitted[k]);
  }

  private double variance(int k) {
    return fitted[k] * (1 - fitted[k]) / sizes[k];
  }
}
