package io.github.crossestimation.data;

import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.run.Require;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Something measured on each row, and how an arm's value is made from it. A row with NaN lacks this
 * outcome, and still counts for the others. Immutable; the factories copy what they are given.
 */
public final class Outcome {
  private final String name;
  private final double[] values;

  /** A ratio's denominator, or the events of censored times. */
  private final double @Nullable [] second;

  private final @Nullable KaplanMeier curve;

  private Outcome(
      String name, double[] values, double @Nullable [] second, @Nullable KaplanMeier curve) {
    this.name = Objects.requireNonNull(name, "name");
    this.values = values;
    this.second = second;
    this.curve = curve;
  }

  /** An arm's mean. */
  public static Outcome of(String name, double[] values) {
    return new Outcome(name, checked("The outcome", values), null, null);
  }

  /** An arm's sum of one over its sum of the other: a ratio metric, or a rate with exposure. */
  public static Outcome ratio(String name, double[] numerator, double[] denominator) {
    String called = "The denominator of `" + name + "`";
    Require.length(called, denominator.length, numerator.length, "row");
    return new Outcome(
        name,
        checked("The numerator of `" + name + "`", numerator),
        notNegative(called, checked(called, denominator)),
        null);
  }

  /**
   * An arm's mean time without the event, up to a horizon, from its Kaplan-Meier curve. Within an
   * arm, censoring must be unrelated to the event's time.
   *
   * @param event 1 where the event came at that time, and 0 where follow-up ended
   */
  public static Outcome restrictedMean(String name, double[] time, double[] event, double horizon) {
    return censored(name, time, event, new KaplanMeier(true, Require.positive("horizon", horizon)));
  }

  /** An arm's share without the event at a horizon; otherwise as {@link #restrictedMean}. */
  public static Outcome survivalAt(String name, double[] time, double[] event, double horizon) {
    return censored(
        name, time, event, new KaplanMeier(false, Require.positive("horizon", horizon)));
  }

  private static Outcome censored(String name, double[] time, double[] event, KaplanMeier curve) {
    String called = "The time of `" + name + "`";
    Require.length("The event of `" + name + "`", event.length, time.length, "row");
    for (double value : event) {
      if (value != 0 && value != 1 && !Double.isNaN(value)) {
        throw new IllegalArgumentException(
            "The event of `" + name + "` must be 0 or 1, but holds " + value + ".");
      }
    }
    // Adding 0 turns -0 into 0, which would otherwise sort apart.
    double[] times =
        Arrays.stream(notNegative(called, checked(called, time)))
            .map(value -> value + 0.0)
            .toArray();
    return new Outcome(name, times, event.clone(), curve);
  }

  public String name() {
    return name;
  }

  int rows() {
    return values.length;
  }

  boolean isMissing(int row) {
    return Double.isNaN(values[row]) || (second != null && Double.isNaN(second[row]));
  }

  /** The values, and any denominator. */
  List<double[]> columns() {
    return second == null ? List.of(values) : List.of(values, second);
  }

  boolean isRatio() {
    return second != null && curve == null;
  }

  boolean isCensored() {
    return curve != null;
  }

  /** On a design that was picked from the study's; null unless this is a censored time. */
  @Nullable Censoring censoring(Design design) {
    return curve == null || second == null
        ? null
        : curve.censoring(design.pick(values), design.pick(second));
  }

  /** On a design that was picked from the study's. */
  Response on(Design design) {
    double[] own = design.pick(values);
    if (second == null) {
      return Response.mean(own);
    }
    double[] other = design.pick(second);
    if (curve == null) {
      return new Response(
          Measure.RATIO, own, other, List.of(own, other), false, Descriptives.range(own));
    }
    return new Response(
        Measure.MEAN,
        curve.pseudoValues(own, other, design),
        null,
        List.of(own, other),
        !curve.restrictedMean(),
        new double[] {0, curve.restrictedMean() ? curve.horizon() : 1});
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
