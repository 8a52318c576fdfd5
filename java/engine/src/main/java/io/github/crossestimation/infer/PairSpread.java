package io.github.crossestimation.infer;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The variance of blocks with a single unit in some arm, from the spread between their estimates.
 * It is given as a score for each block, so that a covariance is a sum of products of scores.
 */
final class PairSpread {
  private final List<Stratum> pairs;
  private final int[] counts;
  private final boolean clustered;

  /**
   * Taken off every mean, so that blocks of unequal size do not turn the outcome's level into
   * spread.
   */
  private final double level;

  PairSpread(List<Stratum> strata, boolean clustered) {
    pairs = strata.stream().filter(stratum -> stratum.isPairLike() && stratum.compares(0)).toList();
    this.clustered = clustered;
    counts =
        IntStream.range(0, strata.get(0).rows().length)
            .map(arm -> (int) pairs.stream().filter(pair -> pair.compares(arm)).count())
            .toArray();
    double sum = 0;
    double rows = 0;
    for (Stratum pair : pairs) {
      for (int arm = 0; arm < pair.rows().length; arm++) {
        sum += pair.rows()[arm] * pair.means()[arm];
      }
      rows += (double) pair.size();
    }
    level = sum / Math.max(1, rows);
  }

  int count(int contrast) {
    return counts[contrast];
  }

  /**
   * The scores of one arm's mean over the blocks that serve a contrast, which hold {@code allRows}.
   * A lone block has none.
   */
  double[] scores(int arm, int contrast, double allRows) {
    List<Stratum> used = pairs.stream().filter(pair -> pair.compares(contrast)).toList();
    double count = used.size();
    double n = used.stream().mapToDouble(pair -> (double) pair.size()).sum();
    double mean = mean(used, arm);
    boolean unequal =
        !clustered && used.stream().anyMatch(pair -> pair.size() != used.get(0).size());
    boolean noneDominates = used.stream().allMatch(pair -> 2.0 * pair.size() < n);
    double normalizer =
        n
            + used.stream()
                .mapToDouble(pair -> (double) pair.size() * pair.size() / (n - 2.0 * pair.size()))
                .sum();
    double[] scores = new double[pairs.size()];
    for (int b = 0; b < scores.length; b++) {
      Stratum pair = pairs.get(b);
      double size = (double) pair.size();
      double own = pair.means()[arm];
      if (!pair.compares(contrast) || count == 1) {
        continue;
      }
      if (unequal && !noneDominates) {
        // The jackknife, which errs high however much one block weighs.
        scores[b] = size / allRows * (own - mean) / (1 - size / n);
      } else if (unequal) {
        // Pashley and Miratrix (2021).
        scores[b] = n / allRows * size / Math.sqrt((n - 2 * size) * normalizer) * (own - mean);
      } else {
        // Imai, King and Nall (2009), as estimatr uses for pairs of clusters; with equal sizes, the
        // usual variance of matched pairs.
        scores[b] =
            Math.sqrt(count / (count - 1))
                * (size * (own - level) - n / count * (mean - level))
                / allRows;
      }
    }
    return scores;
  }

  private static double mean(List<Stratum> strata, int arm) {
    double sum = 0;
    double rows = 0;
    for (Stratum stratum : strata) {
      sum += stratum.size() * stratum.means()[arm];
      rows += (double) stratum.size();
    }
    return sum / rows;
  }
}
