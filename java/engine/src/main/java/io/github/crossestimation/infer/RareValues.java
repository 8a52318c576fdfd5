package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import org.jspecify.annotations.Nullable;

/**
 * For an arm whose outcomes are nearly all one value, so that its own variance says little of the
 * others that it could hold. As for a Poisson count, the variance grows in step with the distance
 * from the estimate, which gives an interval of Wilson's form.
 *
 * @param growths two for each arm after the control: the variance that each unit of distance adds,
 *     below the estimate and then above it
 */
@Internal
public record RareValues(double[] growths) implements Pivots {
  static final String METHOD = "rare";

  @Override
  public double[] numbers() {
    return growths;
  }

  @Override
  public String method() {
    return METHOD;
  }

  @Override
  public @Nullable Pivot of(Gradient contrast, Wald wald) {
    return on(Scale.DIFFERENCE, contrast, wald);
  }

  /** The growths are on the scale's reported figures. */
  @Nullable Pivot on(Scale scale, Gradient contrast, Wald wald) {
    int arm = Pivots.armAgainstControl(contrast);
    if (arm < 0 || growths[2 * arm - 2] + growths[2 * arm - 1] == 0) {
      return null;
    }
    int turned = Pivots.weightOfArm(contrast) < 0 ? 1 : 0;
    return new Growing(scale, wald, growths[2 * arm - 2 + turned], growths[2 * arm - 1 - turned]);
  }

  private record Growing(Scale scale, Wald wald, double below, double above) implements Pivot {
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
      return gap == 0
          ? 0
          : gap / Math.sqrt(error() * error() + (gap > 0 ? below : above) * Math.abs(gap));
    }

    @Override
    public double limit(int side, double critical) {
      double limit = scale.tested(scale.reported(wald.value()) + side * reach(side, critical));
      return Double.isNaN(limit) ? side * Double.POSITIVE_INFINITY : limit;
    }

    @Override
    public double widening() {
      double usual = QuantileIntervals.USUAL_CRITICAL;
      return error() > 0 ? Math.max(reach(-1, usual), reach(1, usual)) / (usual * error()) : 1;
    }

    private double reach(int side, double critical) {
      double shift = critical * critical * (side < 0 ? below : above) / 2;
      return shift + Math.hypot(shift, critical * error());
    }

    private double error() {
      return wald.error() * scale.slope(wald.value());
    }
  }
}
