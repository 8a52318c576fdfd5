package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The log-rank test of each pair of arms, which tests a hazard ratio of 1.
 *
 * @param pairs first each arm against the control, in order
 */
@Internal
public record LogRankTests(List<Pair> pairs) implements Pivots.Stored {
  static final String NAME = "log-rank pairs";

  /** What version 2.2.0 stored: degrees of freedom, and a statistic for each arm. */
  static final String NAME_WITHOUT_PAIRS = "log-rank";

  private static final int FIELDS = 7;

  /**
   * One arm against an earlier one.
   *
   * @param statistic positive if the arm has more events than expected
   * @param df infinite where the variance is the classical one
   * @param ratio the log of their hazard ratio, which only a pair without the control needs
   */
  public record Pair(int base, int arm, double statistic, double df, Wald ratio) {}

  static LogRankTests from(double[] numbers) {
    List<Pair> pairs = new ArrayList<>();
    for (int at = 0; at < numbers.length; at += FIELDS) {
      double[] own = Arrays.copyOfRange(numbers, at, at + FIELDS);
      pairs.add(
          new Pair((int) own[0], (int) own[1], own[2], own[3], new Wald(own[4], own[5], own[6])));
    }
    return new LogRankTests(pairs);
  }

  static LogRankTests againstControl(double[] numbers) {
    Wald unused = new Wald(Double.NaN, Double.NaN, Double.NaN);
    return new LogRankTests(
        IntStream.range(1, numbers.length)
            .mapToObj(arm -> new Pair(0, arm, numbers[arm], numbers[0], unused))
            .toList());
  }

  @Override
  public double[] numbers() {
    return pairs.stream()
        .flatMapToDouble(
            pair ->
                DoubleStream.of(
                    pair.base,
                    pair.arm,
                    pair.statistic,
                    pair.df,
                    pair.ratio.value(),
                    pair.ratio.error(),
                    pair.ratio.df()))
        .toArray();
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public @Nullable Wald direct(Gradient contrast, Wald throughControl) {
    Pair pair = find(contrast);
    if (pair == null || pair.base == 0) {
      return null;
    }
    double weight = Pivots.weightOfArm(contrast);
    Wald ratio = pair.ratio;
    return new Wald(weight * ratio.value(), Math.abs(weight) * ratio.error(), ratio.df());
  }

  @Override
  public @Nullable Pivot of(Gradient contrast, Wald wald) {
    Pair pair = find(contrast);
    return pair == null
        ? null
        : new LogRankPivot(
            wald, Math.signum(Pivots.weightOfArm(contrast)) * pair.statistic, pair.df);
  }

  @Override
  public double underNull(int arm, double value, double error) {
    return pairs.get(arm - 1).statistic * error;
  }

  private @Nullable Pair find(Gradient contrast) {
    int[] arms = Arrays.stream(contrast.entries()).sorted().toArray();
    return pairs.stream()
        .filter(pair -> arms.length == 2 && pair.base == arms[0] && pair.arm == arms[1])
        .findFirst()
        .orElse(null);
  }
}
