package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * For a comparison in which most of an arm has one value, so that the arm's own variance says
 * little of the others that it could hold. As in a score interval, the variance is taken at the
 * null value: the arms' means are moved there by quasi-likelihood, and their variances move with
 * them. For a binary outcome that is the variance of Miettinen and Nurminen (1985). The interval is
 * never shorter than Wald's.
 *
 * @param arms two for each arm after the control, in any order; both {@link Arm#NONE} if Wald's
 *     interval will do
 */
@Internal
public record RareValues(List<Arm> arms) implements Pivots.Stored {
  static final String METHOD = "rare";
  static final int FIELDS = 4;

  /**
   * Once its mean has moved by x, the arm's rows have the variance {@code variance + growth * x - x
   * * x}, as a binary outcome's do.
   *
   * @param size its effective rows
   * @param below the growth in the direction that lowers the effect
   * @param above that in the other
   */
  public record Arm(double size, double variance, double below, double above) {
    public static final Arm NONE = new Arm(0, 0, 0, 0);

    /** How far its mean moves, where the null's Lagrange multiplier is 1 over {@code slack}. */
    private double move(int side, double slack) {
      double half = ((side < 0 ? below : above) - size * slack) / 2;
      double root = Math.sqrt(half * half + variance);
      return half >= 0 ? half + root : variance / (root - half);
    }

    private double addedVariance(int side, double slack) {
      double move = move(side, slack);
      return move * ((side < 0 ? below : above) - move) / size;
    }
  }

  static RareValues from(double[] numbers) {
    return new RareValues(
        IntStream.iterate(0, at -> at < numbers.length, at -> at + FIELDS)
            .mapToObj(at -> new Arm(numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3]))
            .toList());
  }

  @Override
  public double[] numbers() {
    return arms.stream()
        .flatMapToDouble(arm -> DoubleStream.of(arm.size, arm.variance, arm.below, arm.above))
        .toArray();
  }

  @Override
  public String name() {
    return METHOD;
  }

  @Override
  public @Nullable Pivot of(Gradient contrast, Wald wald) {
    return on(Scale.DIFFERENCE, contrast, wald);
  }

  /** The arms are described on the scale's reported figures. */
  @Nullable Pivot on(Scale scale, Gradient contrast, Wald wald) {
    int arm = Pivots.armAgainstControl(contrast);
    if (arm < 0 || arms.get(2 * arm - 1).size == 0) {
      return null;
    }
    int direction = Pivots.weightOfArm(contrast) < 0 ? -1 : 1;
    return new Widened(scale, wald, arms.get(2 * arm - 2), arms.get(2 * arm - 1), direction);
  }

  private record Widened(Scale scale, Wald wald, Arm one, Arm other, int direction)
      implements Pivot {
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
      double gap = scale.reported(wald.value()) - scale.reported(nullValue);
      if (gap == 0) {
        return 0;
      }
      double atNull = standardized(gap > 0 ? -1 : 1, Math.abs(gap));
      double usual = Math.abs(wald.value() - nullValue) / wald.error();
      return Math.signum(gap) * Math.min(atNull, usual);
    }

    @Override
    public double limit(int side, double critical) {
      double limit = scale.tested(scale.reported(wald.value()) + side * reach(side, critical));
      double usual = side * wald.value() + critical * wald.error();
      return side
          * (Double.isNaN(limit) ? Double.POSITIVE_INFINITY : Math.max(side * limit, usual));
    }

    @Override
    public double widening() {
      double usual = QuantileIntervals.USUAL_CRITICAL;
      return error() > 0 ? Math.max(reach(-1, usual), reach(1, usual)) / (usual * error()) : 1;
    }

    private double reach(int side, double critical) {
      return Bisection.first(gap -> standardized(side, gap) >= critical);
    }

    /** A distance from the estimate, over the standard error that holds there. */
    private double standardized(int side, double gap) {
      int own = side * direction;
      double slack = Bisection.first(at -> one.move(own, at) + other.move(own, at) <= gap);
      double added = one.addedVariance(own, slack) + other.addedVariance(own, slack);
      return gap / Math.sqrt(error() * error() + Math.max(0, added));
    }

    private double error() {
      return wald.error() * scale.slope(wald.value());
    }
  }
}
