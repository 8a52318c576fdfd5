package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.scores.Gradient;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Contrasts of effects on a binary outcome, written as contrasts of the rates behind them.
 *
 * @param weights by contrast and rate, on the scale of the link
 * @param kind one of the groups, for what they all share
 */
record RateContrasts(
    double[] rates,
    double[] sizes,
    double[] divisors,
    double[][] weights,
    EventRates kind,
    double df) {

  /**
   * The contrasts, or null unless every group has rates. The entries of {@code rows} are effects,
   * {@code arms - 1} to a group.
   */
  static @Nullable RateContrasts of(
      IntFunction<@Nullable EventRates> groups, int arms, List<Gradient> rows) {
    Map<Rate, double[]> byRate = new LinkedHashMap<>();
    for (int r = 0; r < rows.size(); r++) {
      Gradient row = rows.get(r);
      for (int k = 0; k < row.entries().length; k++) {
        int group = row.entries()[k] / (arms - 1);
        int arm = 1 + row.entries()[k] % (arms - 1);
        EventRates own = groups.apply(group);
        if (own == null) {
          return null;
        }
        Function<Rate, double[]> zeros = unused -> new double[rows.size()];
        byRate.computeIfAbsent(new Rate(own, arm, own.rates()[arm]), zeros)[r] += row.slopes()[k];
        byRate.computeIfAbsent(new Rate(own, 0, own.controls()[arm]), zeros)[r] -= row.slopes()[k];
      }
    }
    double largest =
        byRate.values().stream().flatMapToDouble(Arrays::stream).map(Math::abs).max().orElse(0);
    byRate.values().removeIf(own -> Arrays.stream(own).allMatch(w -> Math.abs(w) < 1e-8 * largest));
    List<Rate> used = List.copyOf(byRate.keySet());
    double[][] weights = new double[rows.size()][];
    Arrays.setAll(weights, r -> byRate.values().stream().mapToDouble(own -> own[r]).toArray());
    return used.isEmpty()
        ? null
        : new RateContrasts(
            used.stream().mapToDouble(Rate::value).toArray(),
            used.stream().mapToDouble(rate -> rate.group().sizes()[rate.arm()]).toArray(),
            used.stream().mapToDouble(rate -> rate.group().divisors()[rate.arm()]).toArray(),
            weights,
            used.get(0).group(),
            used.stream().mapToDouble(rate -> rate.group().df()).min().orElseThrow());
  }

  /** Arms that are compared in the same blocks share the control's. */
  private record Rate(EventRates group, int arm, double value) {}

  /** The first contrast's estimate, for an outcome of 0 and 1. */
  double estimate() {
    return IntStream.range(0, rates.length).mapToDouble(k -> weights[0][k] * link(rates[k])).sum();
  }

  /** Two arms have a ratio even if the control, through which they are compared, has no events. */
  Wald direct(Wald throughControl) {
    return new Wald(estimate(), throughControl.error(), throughControl.df());
  }

  /** The variance that half an event adds to a rate's link, which has this slope. */
  double halfAnEvent(int k, double slope) {
    return Math.pow(slope / sizes[k], 2) / 2;
  }

  double link(double rate) {
    return kind.contrast().link(rate);
  }

  /** A rate that the link takes to infinity has no variance to pass on. */
  double slope(int k) {
    return Double.isFinite(link(rates[k])) ? kind.contrast().linkSlope(rates[k]) : 0;
  }

  /** The variance of a rate's link, if its rows were independent. */
  double binomialVariance(int k) {
    return slope(k) * slope(k) * rates[k] * (1 - rates[k]) / divisors[k];
  }

  /**
   * The test of the first contrast, given the variance that the design and the adjustment leave it.
   */
  Pivot pivot(double variance) {
    double found = variance / (kind.span() * kind.span());
    double binomial = 0;
    double halfAnEvent = 0;
    for (int k = 0; k < rates.length; k++) {
      double square = weights[0][k] * weights[0][k];
      binomial += square * binomialVariance(k);
      halfAnEvent += square * halfAnEvent(k, slope(k));
    }
    if (kind.paired() && rates.length == 2) {
      return TangoInterval.of(this, found, binomial);
    }
    // Where there are next to no events, the noise of predictions must not count as a design
    // effect.
    double excess = found > binomial ? (found - binomial) / (binomial + halfAnEvent) : 0;
    double[] effective = sizes.clone();
    Vectors.scale(effective, 1 / (1 + excess));
    return new ScoreInterval(this, effective, found < binomial ? 1 - found / binomial : 0);
  }
}
