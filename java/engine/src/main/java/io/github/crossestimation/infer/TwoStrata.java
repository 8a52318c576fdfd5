package io.github.crossestimation.infer;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * An arm as two strata, of low and of high risk. Where few rows differ from their predictions, its
 * variance then grows by a row's worth for each row that a hypothesis changes, as it truly would.
 *
 * @param share that of the stratum of high risk
 */
record TwoStrata(double low, double high, double share) {
  /** At a rate of exactly 1, one multiplier of a log would stand for every lower rate. */
  private static final double HIGHEST = 1 - 1e-8;

  /**
   * The arms when the high stratum is as small as their rates allow, and when it is as large. It is
   * the same share of every arm, by randomization, as far as that can explain so much variance.
   */
  static List<List<TwoStrata>> atBounds(double[] rates, double explained) {
    if (explained < 1e-12) {
      return List.of(Arrays.stream(rates).mapToObj(TwoStrata::alike).toList());
    }
    DoubleSummaryStatistics odds = Arrays.stream(rates).map(TwoStrata::odds).summaryStatistics();
    return DoubleStream.of(odds.getMax() * explained, odds.getMin() / explained)
        .mapToObj(at -> Arrays.stream(rates).mapToObj(rate -> of(rate, explained, at)).toList())
        .toList();
  }

  private static TwoStrata alike(double rate) {
    return new TwoStrata(Math.min(HIGHEST, rate), 0, 0);
  }

  private static TwoStrata of(double rate, double explained, double wantedOdds) {
    if (rate <= 0 || rate >= 1) {
      return alike(rate);
    }
    double odds = Math.max(odds(rate) * explained, Math.min(odds(rate) / explained, wantedOdds));
    double between = explained * rate * (1 - rate);
    return new TwoStrata(
        Math.max(0, rate - Math.sqrt(between * odds)),
        Math.min(HIGHEST, rate + Math.sqrt(between / odds)),
        odds / (1 + odds));
  }

  private static double odds(double rate) {
    return rate / (1 - rate);
  }

  /**
   * The likeliest rate under a pull downward: each stratum's solves {@code own - p = pull p (1 -
   * p)}.
   */
  double restricted(double pull) {
    return (1 - share) * restricted(low, pull) + (share > 0 ? share * restricted(high, pull) : 0);
  }

  private static double restricted(double own, double pull) {
    double root =
        Math.sqrt(
            pull > 0
                ? (1 - pull) * (1 - pull) + 4 * pull * (1 - own)
                : (1 + pull) * (1 + pull) - 4 * pull * own);
    return pull > -1 ? 2 * own / (1 + pull + root) : (1 + pull - root) / (2 * pull);
  }
}
