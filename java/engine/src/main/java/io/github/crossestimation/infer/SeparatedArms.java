package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * For a win probability of 0 or 1, whose estimated variance is 0. A win probability p has a
 * variance of at most p (1 - p) over the smaller arm's units (Birnbaum and Klose 1957), which gives
 * a conservative interval of Wilson's form.
 *
 * @param units by arm after the control: the effective units of the smaller of the two
 * @param rare for arms that do overlap
 */
@Internal
public record SeparatedArms(double[] units, RareValues rare) implements Pivots {
  static final String METHOD = "separated";

  static SeparatedArms from(double[] numbers) {
    int count = numbers.length / 3;
    return new SeparatedArms(
        Arrays.copyOf(numbers, count),
        new RareValues(Arrays.copyOfRange(numbers, count, numbers.length)));
  }

  @Override
  public double[] numbers() {
    return PlainArrays.concatenate(List.of(units, rare.growths()));
  }

  @Override
  public String method() {
    return METHOD;
  }

  @Override
  public @Nullable Pivot of(Gradient contrast, Wald wald) {
    return Double.isInfinite(wald.value())
        ? new Bound(Math.signum(wald.value()), units[Pivots.armAgainstControl(contrast) - 1])
        : rare.on(Scale.WIN_PROBABILITY, contrast, wald);
  }

  /** On the logit scale, where the estimate is infinite. */
  private record Bound(double sign, double units) implements Pivot {
    @Override
    public String method() {
      return METHOD;
    }

    @Override
    public double df() {
      return Double.POSITIVE_INFINITY;
    }

    @Override
    public double statistic(double nullValue) {
      return sign * Math.sqrt(units * Math.exp(-sign * nullValue));
    }

    @Override
    public double limit(int side, double critical) {
      return sign
          * (side == sign ? Double.POSITIVE_INFINITY : Math.log(units / (critical * critical)));
    }

    @Override
    public boolean hasStandardError() {
      return false;
    }
  }
}
