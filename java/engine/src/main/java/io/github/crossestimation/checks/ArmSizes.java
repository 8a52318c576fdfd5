package io.github.crossestimation.checks;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/**
 * The arms' units against their planned shares: the exact binomial test for two arms, and Pearson's
 * for more.
 */
record ArmSizes(long[] units, double[] shares) {
  /** Beyond this the two tests agree, and the logarithms of the exact one lose their digits. */
  private static final long MOST_FOR_EXACT = 100_000_000;

  double statistic() {
    double total = (double) Arrays.stream(units).sum();
    return IntStream.range(0, units.length)
        .mapToDouble(arm -> Math.pow(units[arm] - total * shares[arm], 2) / (total * shares[arm]))
        .sum();
  }

  double pValue() {
    if (units.length > 2 || units[0] + units[1] > MOST_FOR_EXACT) {
      return Gamma.regularizedGammaQ((units.length - 1) / 2.0, statistic() / 2);
    }
    int total = (int) (units[0] + units[1]);
    int small = units[0] < total * shares[0] ? 0 : 1;
    // The other tail is the counts that are no likelier than the one seen.
    double seen = logChance((int) units[small], total, shares[small]) + 1e-7;
    int other = (int) Math.floor(total * shares[1 - small]);
    while (other >= 0 && logChance(other, total, shares[1 - small]) > seen) {
      other--;
    }
    return Math.min(
        1,
        atMost((int) units[small], total, shares[small]) + atMost(other, total, shares[1 - small]));
  }

  private static double logChance(int count, int total, double share) {
    return count * Math.log(share)
        + (total - count) * Math.log1p(-share)
        - Gamma.logGamma(count + 1.0)
        - Gamma.logGamma(total - count + 1.0);
  }

  private static double atMost(int count, int total, double share) {
    return count < 0 ? 0 : Beta.regularizedBeta(1 - share, total - count, count + 1.0);
  }
}
