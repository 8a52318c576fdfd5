package io.github.crossestimation.data;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Require;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Something measured on each row, and how an arm's value is made from it. A row with NaN lacks this
 * outcome, and still counts for the others. Immutable; the factories copy what they are given.
 */
public final class Outcome {
  private final String name;
  private final double[] values;
  private final double @Nullable [] denominator;

  private Outcome(String name, double[] values, double @Nullable [] denominator) {
    this.name = Objects.requireNonNull(name, "name");
    this.values = values;
    this.denominator = denominator;
  }

  /** An arm's mean. */
  public static Outcome of(String name, double[] values) {
    return new Outcome(name, checked("The outcome", values), null);
  }

  /** An arm's sum of one over its sum of the other: a ratio metric, or a rate with exposure. */
  public static Outcome ratio(String name, double[] numerator, double[] denominator) {
    String called = "The denominator of `" + name + "`";
    Require.length(called, denominator.length, numerator.length, "row");
    return new Outcome(
        name,
        checked("The numerator of `" + name + "`", numerator),
        notNegative(called, checked(called, denominator)));
  }

  public String name() {
    return name;
  }

  int rows() {
    return values.length;
  }

  boolean isMissing(int row) {
    return Double.isNaN(values[row]) || (denominator != null && Double.isNaN(denominator[row]));
  }

  boolean isRatio() {
    return denominator != null;
  }

  /** On some of the study's rows. */
  Response on(int[] rows) {
    return denominator == null
        ? Response.mean(Vectors.pick(values, rows))
        : new Response(Measure.RATIO, Vectors.pick(values, rows), Vectors.pick(denominator, rows));
  }

  /** A copy, which may have missing values but no infinite ones. */
  static double[] checked(String called, double[] values) {
    double largest = 0;
    for (int row = 0; row < values.length; row++) {
      if (Double.isInfinite(values[row])) {
        throw new IllegalArgumentException(
            called
                + " is infinite in row "
                + (row + 1)
                + ". Correct the value, or mark it as missing.");
      }
      largest = Math.abs(values[row]) > largest ? Math.abs(values[row]) : largest;
    }
    Require.squarable(called, largest);
    return values.clone();
  }

  private static double[] notNegative(String called, double[] values) {
    for (double value : values) {
      if (value < 0) {
        throw new IllegalArgumentException(
            called + " must not be negative, but holds " + Labels.number(value) + ".");
      }
    }
    return values;
  }
}
