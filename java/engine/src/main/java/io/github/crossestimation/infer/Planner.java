package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.distribution.NormalDistribution;

/** Power, sample size and detectable effect for a two-arm trial with adjustment. Immutable. */
public final class Planner {
  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);
  private static final double FEWEST_UNITS = 4;

  /** The power to plan for where none is asked. */
  @Internal public static final double USUAL_POWER = 0.8;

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

  /**
   * The paper's Proposition 1: the variance is (1 / n0 + 1 / n1) (sigma^2 + excess risk).
   *
   * @throws IllegalArgumentException unless the variance is positive, the excess risk is 0 or more,
   *     and both are finite
   */
  public static Planner forResidualVariance(double noiseVariance, double excessRisk) {
    double residual =
        Require.positive("variance", noiseVariance)
            + Require.notNegative(
                "The excess risk", Require.finite("The excess risk", new double[] {excessRisk}))[0];
    return of((units, share) -> residual / (share * (1 - share)));
  }

  /**
   * Proposition 1 solved for the residual variance, from a pilot's difference and arm sizes. It
   * takes the arms' variances as equal; {@link #forPilot(Estimate)} does not.
   *
   * @throws IllegalArgumentException unless all three are positive and finite
   */
  public static Planner forPilot(double standardError, double controlRows, double treatedRows) {
    return forPilot(standardError, new PilotArm(controlRows, 1), new PilotArm(treatedRows, 1));
  }

  /**
   * From the first contrast of a pilot, which must be a difference, with each arm's own variance.
   *
   * @throws IllegalArgumentException if the pilot's contrast is not a difference, or its standard
   *     error is not positive
   */
  public static Planner forPilot(Estimate pilot) {
    if (pilot.settings().contrast() != Contrast.DIFFERENCE) {
      throw new IllegalArgumentException(
          "The pilot's contrast must be a difference, but is " + pilot.settings().contrast() + ".");
    }
    double allRows = pilot.arms().stream().mapToDouble(arm -> (double) arm.rows()).sum();
    List<PilotArm> arms =
        pilot.arms().stream()
            .map(
                arm ->
                    PilotArm.of((double) arm.rows(), allRows, arm.standardError(), arm.explained()))
            .toList();
    return forPilot(pilot.effect().standardError(), arms.get(0), arms.get(1));
  }

  /** One of a pilot's arms. Only the ratio of the two variances matters. */
  @Internal
  public record PilotArm(double rows, double residualVariance) {
    /** An adjusted mean's variance is var(Y) ((1 - R^2) / rows + R^2 / allRows). */
    public static PilotArm of(double rows, double allRows, double errorOfMean, double explained) {
      double left = Math.max(0, 1 - explained);
      double perUnit = Math.max(left / rows + explained / allRows, Double.MIN_NORMAL);
      return new PilotArm(rows, errorOfMean * errorOfMean * left / perUnit);
    }
  }

  /** The arms' variances, scaled to give the pilot's own standard error at its own sizes. */
  @Internal
  public static Planner forPilot(double standardError, PilotArm control, PilotArm treated) {
    double squared = Require.positive("The pilot's standard error", standardError) * standardError;
    boolean known = control.residualVariance() + treated.residualVariance() > 0;
    double ofControl = known ? control.residualVariance() : 1;
    double ofTreated = known ? treated.residualVariance() : 1;
    double scale =
        squared
            / (ofControl / Require.positive("controlRows", control.rows())
                + ofTreated / Require.positive("treatedRows", treated.rows()));
    return of((units, share) -> scale * (ofControl / (1 - share) + ofTreated / share));
  }

  /**
   * The paper's Theorem 3: optimally tuned ridge in each arm, whose coefficients are independent
   * draws of variance {@code signal / covariates}.
   *
   * @param spectrum the eigenvalues of the covariates' covariance, or a sample of them
   * @throws IllegalArgumentException unless the three numbers are positive and finite, and the
   *     eigenvalues are finite, 0 or more, and not all 0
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
    double most = lambda + ratio * Descriptives.mean(eigenvalues);
    return root(
        x ->
            x
                - lambda
                - ratio * Arrays.stream(eigenvalues).map(t -> t * x / (x + t)).average().orElse(0),
        lambda / 2,
        2 * most);
  }

  /**
   * The share of units treated; a half by default.
   *
   * @throws IllegalArgumentException unless the share lies strictly between 0 and 1
   */
  public Planner withShare(double value) {
    return new Planner(variance, Require.fraction("share", value), level);
  }

  /**
   * One less the size of the two-sided test; 0.95 by default.
   *
   * @throws IllegalArgumentException unless the level lies strictly between 0 and 1
   */
  public Planner withConfidenceLevel(double value) {
    return new Planner(variance, share, Require.fraction("The confidence level", value));
  }

  /**
   * The chance that a trial of so many units, in both arms together, detects this difference.
   *
   * @throws IllegalArgumentException if there are fewer than 4 units, or either number is not
   *     finite
   */
  public Plan power(double units, double effect) {
    if (!(units >= FEWEST_UNITS && Double.isFinite(units))) {
      throw new IllegalArgumentException("n must be at least 4, but is " + units + ".");
    }
    Require.finite("effect", new double[] {effect});
    double error = standardError(units);
    return new Plan(units, effect, powerAt(Math.abs(effect) / error), error, units * error * error);
  }

  /**
   * The fewest whole units that reach the power.
   *
   * @throws IllegalArgumentException if the effect is 0 or not finite, or the power is not strictly
   *     between the test's size and 1
   */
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

  /**
   * The smallest difference that a trial of so many units detects with this power.
   *
   * @throws IllegalArgumentException unless the units are finite and at least 4, and the power is
   *     strictly between the test's size and 1
   */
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
