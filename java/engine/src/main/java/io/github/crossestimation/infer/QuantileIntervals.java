package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Intervals for contrasts of the arms' quantiles. Each quantile has Woodruff's (1952) limits, which
 * need no density and so hold for counts too. A contrast joins those by the method of variance
 * estimates recovery (MOVER; Zou and Donner 2008), and its test inverts that interval.
 *
 * @param quantiles two for each arm after the control: its own, and then the control's in the same
 *     blocks. Each has its reach below and then above
 * @param correlations of the shares below those quantiles, row after row
 */
@Internal
public record QuantileIntervals(List<Reach[]> quantiles, double[] correlations) implements Pivots {
  static final String METHOD = "woodruff";

  /** A standard error is read from the interval at this critical value. */
  public static final double USUAL_CRITICAL = 1.959963984540054;

  /** A limit this near a value, for its distance from the estimate, is that value. */
  private static final double ROUNDING = 1e-10;

  static QuantileIntervals from(double[] numbers) {
    DoubleBuffer in = DoubleBuffer.wrap(numbers);
    int count = (int) in.get();
    double[] correlations = take(in, count * count);
    List<Reach[]> quantiles = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      Reach[] sides = new Reach[2];
      for (int side = 0; side < 2; side++) {
        int steps = (int) in.get();
        sides[side] = new Reach(take(in, steps), take(in, steps), in.get() != 0);
      }
      quantiles.add(sides);
    }
    return new QuantileIntervals(quantiles, correlations);
  }

  private static double[] take(DoubleBuffer in, int count) {
    double[] values = new double[count];
    in.get(values);
    return values;
  }

  @Override
  public double[] numbers() {
    List<double[]> pieces = new ArrayList<>(List.of(new double[] {quantiles.size()}, correlations));
    for (Reach[] sides : quantiles) {
      for (Reach side : sides) {
        pieces.addAll(
            List.of(
                new double[] {side.from().length},
                side.from(),
                side.distances(),
                new double[] {side.tied() ? 1 : 0}));
      }
    }
    return PlainArrays.concatenate(pieces);
  }

  @Override
  public String method() {
    return METHOD;
  }

  @Override
  public Pivot of(Gradient contrast, Wald wald) {
    double[] weights = new double[quantiles.size()];
    for (int k = 0; k < contrast.entries().length; k++) {
      int arm = contrast.entries()[k];
      if (arm > 0) {
        weights[2 * arm - 2] += contrast.slopes()[k];
        weights[sameAs(2 * arm - 1)] -= contrast.slopes()[k];
      }
    }
    return new Contrasted(this, weights, wald);
  }

  /** The first of the control's quantiles that is over the same blocks, so that they can cancel. */
  private int sameAs(int control) {
    int first = 1;
    while (first < control && correlations[first * quantiles.size() + control] < 1) {
      first += 2;
    }
    return first;
  }

  private double reach(double[] weights, int side, double critical) {
    double[] terms = new double[weights.length];
    double sum = 0;
    for (int s = 0; s < terms.length; s++) {
      if (Math.abs(weights[s]) > ROUNDING) {
        terms[s] = weights[s] * quantiles.get(s)[side * weights[s] > 0 ? 1 : 0].at(critical);
        if (Double.isInfinite(terms[s])) {
          return Double.POSITIVE_INFINITY;
        }
        sum += terms[s] * terms[s];
        for (int t = 0; t < s; t++) {
          sum += 2 * correlations[s * terms.length + t] * terms[s] * terms[t];
        }
      }
    }
    int[] used =
        IntStream.range(0, terms.length).filter(s -> Math.abs(weights[s]) > ROUNDING).toArray();
    double recovered = Math.sqrt(Math.max(0, sum));
    if (Arrays.stream(used).noneMatch(s -> quantiles.get(s)[0].tied())) {
      return recovered;
    }
    // On counts, two quantiles that are each a close call may both be a whole step off.
    return used.length == 2
        ? Math.max(
            recovered,
            Math.max(
                farthest(weights, used[0], used[1], side, critical),
                farthest(weights, used[1], used[0], side, critical)))
        : Arrays.stream(terms).map(Math::abs).sum();
  }

  /**
   * The most that two quantiles can move a contrast, within the confidence ellipse of their shares:
   * for each step of the one, the other goes as far as the ellipse then allows.
   */
  private double farthest(double[] weights, int one, int other, int side, double critical) {
    Reach steps = quantiles.get(one)[side * weights[one] > 0 ? 1 : 0];
    int along = side * weights[other] > 0 ? 1 : 0;
    double r =
        correlations[one * weights.length + other] * Math.signum(weights[one] * weights[other]);
    double most = 0;
    for (int k = 0; k < steps.from().length && steps.from()[k] <= critical; k++) {
      double spent = Math.max(steps.from()[k], r * critical);
      double left =
          r * spent + Math.sqrt(Math.max(0, (1 - r * r) * (critical * critical - spent * spent)));
      double moved =
          left >= 0
              ? quantiles.get(other)[along].at(left)
              : -quantiles.get(other)[1 - along].at(-left);
      most =
          Math.max(
              most,
              Math.abs(weights[one]) * steps.distances()[k] + Math.abs(weights[other]) * moved);
    }
    return most;
  }

  private record Contrasted(QuantileIntervals all, double[] weights, Wald wald) implements Pivot {
    @Override
    public String method() {
      return METHOD;
    }

    @Override
    public double df() {
      return wald.df();
    }

    @Override
    public double statistic(double nullValue) {
      double gap = wald.value() - nullValue;
      if (Math.abs(gap) <= ROUNDING * Math.abs(nullValue)) {
        return 0;
      }
      int side = gap > 0 ? -1 : 1;
      double needed = Math.abs(gap) * (1 - ROUNDING);
      return -side * Bisection.first(critical -> all.reach(weights, side, critical) >= needed);
    }

    @Override
    public double limit(int side, double critical) {
      double limit = wald.value() + side * all.reach(weights, side, critical);
      return Math.abs(limit) <= ROUNDING * Math.abs(wald.value()) ? 0 : limit;
    }

    /** A lopsided interval counts by its longer side. */
    @Override
    public double widening() {
      double longer =
          Math.max(all.reach(weights, -1, USUAL_CRITICAL), all.reach(weights, 1, USUAL_CRITICAL));
      return wald.error() > 0 && Double.isFinite(longer)
          ? Math.max(1, longer / (USUAL_CRITICAL * wald.error()))
          : 1;
    }

    @Override
    public boolean hasStandardError() {
      return Double.isFinite(limit(1, USUAL_CRITICAL) - limit(-1, USUAL_CRITICAL));
    }
  }
}
