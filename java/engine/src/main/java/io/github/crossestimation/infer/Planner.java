package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Require;
import java.util.Arrays;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.distribution.NormalDistribution;

/** Power, sample size and detectable effect for a two-arm trial with adjustment. Immutable. */
public final class Planner {
  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);
  private static final double FEWEST_UNITS = 4;

  /** The units times the estimate's variance, given the units and the share treated. */
  private interface LimitingVariance {
    double at(double units, double share);
  }

  private final LimitingVariance variance;
  private final double share;
  private final double level;

  private Planner(LimitingVariance variance, double share, double level) {
    this.variance = variance;
    this.share = share;
    this.level = level;
  }

  private static Planner of(LimitingVariance variance) {
    return new Planner(variance, 0.5, 0.95);
  }

  /** The paper's Proposition 1: the variance is (1 / n0 + 1 / n1) (sigma^2 + excess risk). */
  public static Planner forResidualVariance(double noiseVariance, double excessRisk) {
    double residual =
        Require.positive("variance", noiseVariance)
            + Require.notNegative(
                "excess.risk", Require.finite("excess.risk", new double[] {excessRisk}))[0];
    return of((units, share) -> residual / (share * (1 - share)));
  }

  /** Proposition 1 solved for the residual variance, from a pilot's difference and arm sizes. */
  public static Planner forPilot(double standardError, double controlRows, double treatedRows) {
    double squared = Require.positive("The pilot's standard error", standardError) * standardError;
    return forResidualVariance(
        squared
            / (1 / Require.positive("controlRows", controlRows)
                + 1 / Require.positive("treatedRows", treatedRows)),
        0);
  }

  /**
   * The paper's Theorem 3: optimally tuned ridge in each arm, whose coefficients are independent
   * draws of variance {@code signal / covariates}.
   *
   * @param spectrum the eigenvalues of the covariates' covariance, or a sample of them
   */
  public static Planner forRidge(
      double noiseVariance, double signal, double covariates, double[] spectrum) {
    Require.positive("variance", noiseVariance);
    Require.positive("signal", signal);
    Require.positive("p", covariates);
    double[] eigenvalues =
        Require.notNegative("spectrum", Require.finite("spectrum", spectrum.clone()));
    Require.positive("The sum of the spectrum", Vectors.sum(eigenvalues));
    return of(
        (units, share) -> {
          double gamma = covariates / units;
          double control =
              inverseStieltjes(gamma / (1 - share), noiseVariance / signal, eigenvalues);
          double treated = inverseStieltjes(gamma / share, noiseVariance / signal, eigenvalues);
          return 2 * noiseVariance + signal / gamma * (share * control + (1 - share) * treated);
        });
  }

  /** 1 / v(-lambda) at the best lambda, from 1 / v = lambda + ratio * mean(t / (1 + t v)). */
  private static double inverseStieltjes(
      double ratio, double noiseOverSignal, double[] eigenvalues) {
    double lambda = ratio * noiseOverSignal;
    double most = lambda + ratio * Vectors.mean(eigenvalues);
    return root(
        x ->
            x
                - lambda
                - ratio * Arrays.stream(eigenvalues).map(t -> t * x / (x + t)).average().orElse(0),
        lambda / 2,
        2 * most);
  }

  /** The share of units treated; a half by default. */
  public Planner withShare(double value) {
    return new Planner(variance, Require.fraction("share", value), level);
  }

  /** One less the size of the two-sided test; 0.95 by default. */
  public Planner withConfidenceLevel(double value) {
    return new Planner(variance, share, Require.fraction("conf.level", value));
  }

  public Plan power(double units, double effect) {
    if (!(units >= FEWEST_UNITS && Double.isFinite(units))) {
      throw new IllegalArgumentException("n must be at least 4, but is " + units + ".");
    }
    Require.finite("effect", new double[] {effect});
    double error = standardError(units);
    return new Plan(units, effect, powerAt(Math.abs(effect) / error), error, units * error * error);
  }

  /** The fewest whole units that reach the power. */
  public Plan sampleSize(double effect, double power) {
    double error =
        Require.positive("The size of the effect", Math.abs(effect)) / standardErrorsFor(power);
    double enough = FEWEST_UNITS;
    while (standardError(enough) > error) {
      enough *= 2;
    }
    double units =
        enough == FEWEST_UNITS
            ? enough
            : root(n -> standardError(n) / error - 1, enough / 2, enough);
    return power(Math.ceil(units * (1 - 1e-10)), effect);
  }

  public Plan detectableEffect(double units, double power) {
    return power(units, standardErrorsFor(power) * power(units, 0).standardError());
  }

  private double standardError(double units) {
    return Math.sqrt(variance.at(units, share) / units);
  }

  private double powerAt(double standardErrors) {
    double critical = NORMAL.inverseCumulativeProbability((1 + level) / 2);
    return NORMAL.cumulativeProbability(standardErrors - critical)
        + NORMAL.cumulativeProbability(-standardErrors - critical);
  }

  private double standardErrorsFor(double power) {
    if (Require.fraction("power", power) <= powerAt(0)) {
      throw new IllegalArgumentException(
          "power is "
              + power
              + ", but must exceed 1 - conf.level, which a test has with no effect at all.");
    }
    return root(z -> powerAt(z) - power, 0, 40);
  }

  private static double root(UnivariateFunction function, double low, double high) {
    return new BrentSolver(1e-14, 1e-300, 0).solve(1000, function, low, high);
  }
}
