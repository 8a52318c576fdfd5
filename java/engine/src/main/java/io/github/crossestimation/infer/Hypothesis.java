package io.github.crossestimation.infer;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.scores.Student;

/**
 * What a test is to show, with margins on the scale of the estimate: a difference, a ratio, or a
 * probability. Each comes with the interval that excludes a margin exactly when the test rejects.
 * Immutable.
 *
 * <pre>{@code
 * EffectTable nonInferiority = findings.effects().against(Hypothesis.greaterThan(-0.1));
 * }</pre>
 */
public final class Hypothesis {
  /**
   * The margins that the effect is to be shown above and below; NaN for a side that is not tested.
   */
  private final double lower;

  private final double upper;

  private Hypothesis(double lower, double upper) {
    this.lower = lower;
    this.upper = upper;
  }

  /**
   * A two-sided test, with the usual interval.
   *
   * @throws IllegalArgumentException if the value is not finite
   */
  public static Hypothesis differentFrom(double value) {
    return new Hypothesis(finite(value), value);
  }

  /**
   * A one-sided test, of superiority or non-inferiority. The interval has only a lower limit.
   *
   * @throws IllegalArgumentException if the margin is not finite
   */
  public static Hypothesis greaterThan(double margin) {
    return new Hypothesis(finite(margin), Double.NaN);
  }

  /**
   * A one-sided test where less is better. The interval has only an upper limit.
   *
   * @throws IllegalArgumentException if the margin is not finite
   */
  public static Hypothesis lessThan(double margin) {
    return new Hypothesis(Double.NaN, finite(margin));
  }

  /**
   * Equivalence, by two one-sided tests (TOST), of which the weaker is reported. At a level of 95%
   * the interval is the 90% one.
   *
   * @throws IllegalArgumentException unless both margins are finite, and the lower is less than the
   *     upper
   */
  public static Hypothesis between(double lower, double upper) {
    if (!(finite(lower) < finite(upper))) {
      throw new IllegalArgumentException(
          "The margins of equivalence must be a lower one and then an upper one, but are "
              + Labels.number(lower)
              + " and "
              + Labels.number(upper)
              + ".");
    }
    return new Hypothesis(lower, upper);
  }

  private static double finite(double margin) {
    return Require.finite("The null value", new double[] {margin})[0];
  }

  /** Refuses a margin that two shares cannot differ by, against which every arm would pass. */
  void requireOfShares(String outcome) {
    for (double margin : new double[] {lower, upper}) {
      if (Math.abs(margin) >= 1) {
        throw new IllegalArgumentException(
            "The null value "
                + Labels.number(margin)
                + " is impossible for `"
                + outcome
                + "`, whose effect lies between -1 and 1. For percentage points, give "
                + Labels.number(margin / 100)
                + ".");
      }
    }
  }

  /** What the test is to show, as in "above -0.1". */
  @Override
  public String toString() {
    if (isEquivalence()) {
      return "between " + Labels.number(lower) + " and " + Labels.number(upper);
    }
    return isTwoSided()
        ? "not " + Labels.number(lower)
        : bounds(-1) ? "above " + Labels.number(lower) : "below " + Labels.number(upper);
  }

  boolean isTwoSided() {
    return lower == upper;
  }

  boolean isEquivalence() {
    return lower < upper;
  }

  /** Whether the interval has a limit on a side: -1 for the lower, and 1 for the upper. */
  boolean bounds(int side) {
    return !Double.isNaN(side < 0 ? lower : upper);
  }

  /** The probability that lies below an interval's critical value. */
  double belowCritical(double level) {
    if (!isTwoSided() && level <= 0.5) {
      throw new IllegalArgumentException("A one-sided interval needs a level above 0.5.");
    }
    return isTwoSided() ? (1 + level) / 2 : level;
  }

  /** A statistic, and its p-value. */
  record Test(double statistic, double pValue) {}

  Test test(Pivot pivot, Scale scale) {
    if (isTwoSided()) {
      double value = tested(lower, scale);
      double statistic = pivot.statistic(value);
      return new Test(statistic, Student.pValue(statistic, pivot.testDf(value)));
    }
    if (!isEquivalence()) {
      return oneSided(pivot, scale, bounds(-1) ? -1 : 1);
    }
    Test above = oneSided(pivot, scale, -1);
    Test below = oneSided(pivot, scale, 1);
    return Double.isNaN(above.pValue()) || above.pValue() >= below.pValue() ? above : below;
  }

  private Test oneSided(Pivot pivot, Scale scale, int side) {
    double value = tested(side < 0 ? lower : upper, scale);
    double statistic = pivot.directedStatistic(value);
    double tail = Student.pValue(statistic, pivot.testDf(value)) / 2;
    return new Test(statistic, side * statistic < 0 ? tail : 1 - tail);
  }

  private static double tested(double margin, Scale scale) {
    double value = scale.tested(margin);
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          "The null value "
              + Labels.number(margin)
              + " is impossible on the scale of the "
              + scale.label()
              + ". Give it as the estimate is reported, where no effect is "
              + Labels.number(scale.noEffect())
              + ".");
    }
    return value;
  }
}
