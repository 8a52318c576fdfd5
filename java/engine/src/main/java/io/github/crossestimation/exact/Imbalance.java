package io.github.crossestimation.exact;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.Moments;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How far some columns differ between the arms, by the omnibus statistic of Hansen and Bowers
 * (2008).
 *
 * @param kept the columns that vary, by their places among those given
 * @param scores by arm and kept column: how far the arm's total is from its expectation, in
 *     standard errors
 * @param pValue NaN if no column varies
 */
record Imbalance(int[] kept, double[][] scores, double statistic, double pValue) {
  /**
   * From moments, referred to chi-squared.
   *
   * @param cells by block and then arm, with a weight of 1 for each unit
   */
  static Imbalance of(CellCounts counts, Moments[] cells) {
    int arms = counts.arms().size();
    int width = cells[0].width();
    double[][] gaps = new double[arms][width];
    double[][] variances = new double[arms][width];
    double[][] covariance = new double[width][width];
    for (int block = 0; block < counts.blocks().size(); block++) {
      Moments all = Moments.merged(Arrays.copyOfRange(cells, block * arms, (block + 1) * arms));
      double[][] scatter = all.matrix();
      for (int arm = 0; arm < arms && all.weight() > 0; arm++) {
        Moments own = cells[block * arms + arm];
        double spread = spread(own.weight() / all.weight(), all.weight());
        for (int j = 0; j < width; j++) {
          gaps[arm][j] += own.weight() * (own.mean(j) - all.mean(j));
          variances[arm][j] += spread * scatter[j][j];
          Vectors.add(covariance[j], spread, scatter[j], 0, width);
        }
      }
    }
    int[] kept = IntStream.range(0, width).filter(j -> covariance[j][j] > 0).toArray();
    double[][] scores = new double[arms][kept.length];
    double[] shares = new double[arms];
    for (int arm = 0; arm < arms; arm++) {
      shares[arm] = counts.unitsInArm(arm) / (double) Arrays.stream(counts.units()).sum();
      for (int k = 0; k < kept.length; k++) {
        double variance = variances[arm][kept[k]];
        scores[arm][k] = variance > 0 ? gaps[arm][kept[k]] / Math.sqrt(variance) : 0;
      }
    }
    Whitening whitening = new Whitening(kept.length, (j, k) -> covariance[kept[j]][kept[k]]);
    double statistic = statistic(scores, shares, whitening);
    return new Imbalance(
        kept, scores, statistic, kept.length == 0 ? Double.NaN : whitening.pValue(statistic, arms));
  }

  /** What turns a block's scatter into the variance of the total of an arm with this share. */
  static double spread(double share, double units) {
    return share * (1 - share) * units / Math.max(1, units - 1);
  }

  /** Without a whitening, the columns are taken as uncorrelated. */
  static double statistic(double[][] scores, double[] shares, @Nullable Whitening whitening) {
    double sum = 0;
    for (int arm = 0; arm < scores.length; arm++) {
      double[] own = whitening == null ? scores[arm] : whitening.apply(scores[arm]);
      sum += (1 - shares[arm]) * Vectors.dot(own, own);
    }
    return sum;
  }
}
