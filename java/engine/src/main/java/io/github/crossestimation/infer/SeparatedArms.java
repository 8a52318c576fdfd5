package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import org.jspecify.annotations.Nullable;

/**
 * For a win probability of 0 or 1, whose estimated variance is 0. A win probability p has a
 * variance of at most p (1 - p) over the smaller arm's units (Birnbaum and Klose 1957), which gives
 * a conservative interval of Wilson's form.
 *
 * @param units by arm after the control: the effective units of the smaller of the two
 */
@Internal
public record SeparatedArms(double[] units) implements Pivots {
  static final String METHOD = "separated";

  @Override
  public double[] numbers() {
    return units;
  }

  @Override
  public String method() {
    return METHOD;
  }

  @Override
  public @Nullable Pivot of(Gradient contrast, Wald wald) {
    return Double.isInfinite(wald.value())
        ? new Bound(Math.signum(wald.value()), units[Pivots.armAgainstControl(contrast) - 1])
        : null;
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
