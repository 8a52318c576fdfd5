package io.github.crossestimation.infer;

import java.util.List;
import java.util.function.Predicate;

/**
 * The score test and interval of Miettinen and Nurminen (1985), for any contrast of rates. Its
 * variance is that of the likeliest rates with the value being tested, so an arm with no events
 * still has one. Those rates are found through the constraint's Lagrange multiplier.
 *
 * <p>Where blocks or covariates explain a share of the variance, each arm is taken to be {@link
 * TwoStrata} of risk. Their sizes are known only within bounds, so the less favourable bound
 * counts.
 */
final class ScoreInterval implements RatePivot {
  private final RateContrasts contrast;
  private final double[] weights;
  private final double[] sizes;
  private final List<List<TwoStrata>> bounds;

  /** {@code sizes} are the effective units behind each rate. */
  ScoreInterval(RateContrasts contrast, double[] sizes, double explained) {
    this.contrast = contrast;
    this.sizes = sizes;
    weights = contrast.weights()[0];
    bounds = TwoStrata.atBounds(contrast.rates(), explained);
  }

  /** The contrast at the likeliest rates for some multiplier, and Pearson's statistic there. */
  private record Restricted(double value, double chiSquared) {}

  @Override
  public RateContrasts contrast() {
    return contrast;
  }

  @Override
  public double distance(int side, double tested) {
    return bounds.stream()
        .map(arms -> until(arms, side, at -> side * at.value() >= side * tested))
        .mapToDouble(at -> Math.sqrt(at.chiSquared()))
        .min()
        .orElseThrow();
  }

  @Override
  public double reach(int side, double critical) {
    return side
        * bounds.stream()
            .map(arms -> until(arms, side, at -> at.chiSquared() >= critical * critical))
            .mapToDouble(at -> side * at.value())
            .max()
            .orElseThrow();
  }

  private Restricted until(List<TwoStrata> arms, int side, Predicate<Restricted> reached) {
    return at(arms, -side * Bisection.first(size -> reached.test(at(arms, -side * size))));
  }

  private Restricted at(List<TwoStrata> arms, double multiplier) {
    double value = 0;
    double chiSquared = 0;
    for (int k = 0; k < weights.length; k++) {
      TwoStrata arm = arms.get(k);
      double pull = pullOn(arm, multiplier * weights[k] / sizes[k]);
      double rate = arm.restricted(pull);
      value += weights[k] * contrast.link(rate);
      chiSquared += sizes[k] * pull * (arm.restricted(0) - rate);
    }
    return new Restricted(value, Math.max(0, chiSquared));
  }

  /** A pull on the link of a rate, as one on the rate, which has then moved. */
  private double pullOn(TwoStrata arm, double onLink) {
    Contrast link = contrast.kind().contrast();
    double sign = Math.signum(onLink);
    return link == Contrast.DIFFERENCE
        ? onLink
        : sign
            * Bisection.root(
                pull -> pull / link.linkSlope(arm.restricted(sign * pull)) - sign * onLink);
  }
}
