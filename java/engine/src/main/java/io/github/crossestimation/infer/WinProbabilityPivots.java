package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The intervals of a win probability p where Wald's would be too short. If the arms do not overlap,
 * the estimated variance is 0; the true one is at most p (1 - p) over the smaller arm's units
 * (Birnbaum and Klose 1957), which gives a conservative interval of Wilson's form.
 *
 * @param units by arm after the control: the effective units of the smaller of the two
 * @param rare for arms that do overlap
 */
@Internal
public record WinProbabilityPivots(double[] units, RareValues rare) implements Pivots {
  static final String METHOD = "separated";

  static WinProbabilityPivots from(double[] numbers) {
    int count = numbers.length / (1 + 2 * RareValues.FIELDS);
    return new WinProbabilityPivots(
        Arrays.copyOf(numbers, count),
        RareValues.from(Arrays.copyOfRange(numbers, count, numbers.length)));
  }

  @Override
  public double[] numbers() {
    return PlainArrays.concatenate(List.of(units, rare.numbers()));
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
