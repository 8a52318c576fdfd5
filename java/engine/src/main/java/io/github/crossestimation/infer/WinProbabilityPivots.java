package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.Student;
import java.util.Arrays;
import java.util.List;

/**
 * The intervals of a win probability p. Its estimated variance vanishes as the arms cease to
 * overlap, but the true one can be p (1 - p) over the smaller arm's units (Birnbaum and Klose
 * 1957). That gives arms with no overlap an interval of Wilson's form, and no other data rules out
 * more.
 *
 * @param units by arm after the control: the effective units of the smaller of the two
 */
@Internal
public record WinProbabilityPivots(double[] units, RareValues rare) implements Pivots.Stored {
  static final String NAME = "separated";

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
  public String name() {
    return NAME;
  }

  @Override
  public Pivot of(Gradient contrast, Wald wald) {
    Pivot own =
        Double.isFinite(wald.value()) ? rare.on(Scale.WIN_PROBABILITY, contrast, wald) : null;
    return new Capped(
        wald.value(), own == null ? wald : own, units[Pivots.armAgainstControl(contrast) - 1]);
  }

  /** On the logit scale, where arms that do not overlap have an infinite estimate. */
  private record Capped(double value, Pivot usual, double units) implements Pivot {
    private static final double NORMAL = Double.POSITIVE_INFINITY;

    @Override
    public String method() {
      return usual instanceof Wald ? "logit" : usual.method();
    }

    @Override
    public double df() {
      return hasStandardError() ? usual.df() : NORMAL;
    }

    @Override
    public double statistic(double nullValue) {
      double sign = Math.signum(value - nullValue);
      double most = Student.matching(Math.sqrt(units * Math.exp(-sign * nullValue)), NORMAL, df());
      return sign
          * (hasStandardError() ? Math.min(most, Math.abs(usual.statistic(nullValue))) : most);
    }

    @Override
    public double limit(int side, double critical) {
      double nearest = Math.log(Math.pow(Student.matching(critical, df(), NORMAL), 2) / units);
      double found = hasStandardError() ? usual.limit(side, critical) : value;
      return side * Math.max(nearest, side * found);
    }

    @Override
    public boolean followsCovariance() {
      return hasStandardError() && usual.followsCovariance();
    }

    @Override
    public double widening() {
      return usual.widening();
    }

    @Override
    public boolean hasStandardError() {
      return Double.isFinite(value);
    }
  }
}
