package io.github.crossestimation.data;

import io.github.crossestimation.estimand.Compliers;
import io.github.crossestimation.estimand.CumulativeIncidence;
import io.github.crossestimation.estimand.HazardRatio;
import io.github.crossestimation.estimand.Mean;
import io.github.crossestimation.estimand.Metric;
import io.github.crossestimation.estimand.Quantile;
import io.github.crossestimation.estimand.Ratio;
import io.github.crossestimation.estimand.Response;
import io.github.crossestimation.estimand.RestrictedMean;
import io.github.crossestimation.estimand.SurvivalProbability;
import io.github.crossestimation.estimand.WinProbability;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Something measured on each row, and how an arm's value is made from it. A row with NaN lacks this
 * outcome, and still counts for the others. Immutable; the factories copy what they are given.
 */
public final class Outcome {
  private final String name;
  private final Metric metric;

  /** As they were recorded, in the order that the metric reads them. */
  private final List<double[]> columns;

  private Outcome(String name, Metric metric, List<double[]> columns) {
    this.name = Objects.requireNonNull(name, "name");
    this.metric = metric;
    this.columns = columns;
  }

  /** An experiment's outcome, which has been checked, and is not copied. */
  @Internal
  public static Outcome of(Experiment experiment) {
    return new Outcome("", new Mean(), List.of(Rounding.removed(experiment.outcomes())));
  }

  /** An arm's mean. */
  public static Outcome of(String name, double[] values) {
    return new Outcome(name, new Mean(), List.of(checked("The outcome", values)));
  }

  /** An arm's sum of one over its sum of the other: a ratio metric, or a rate with exposure. */
  public static Outcome ratio(String name, double[] numerator, double[] denominator) {
    String called = "The denominator of `" + name + "`";
    Require.length(called, denominator.length, numerator.length, "row");
    return new Outcome(
        name,
        new Ratio(),
        List.of(
            checked("The numerator of `" + name + "`", numerator),
            notNegative(called, checked(called, denominator))));
  }

  /**
   * The restricted mean survival time (RMST): an arm's mean time without the event, up to a
   * horizon, from its Kaplan-Meier curve. Within an arm, censoring must be unrelated to the event's
   * time.
   *
   * @param event 1 where the event came at that time, and 0 where follow-up ended
   */
  public static Outcome restrictedMean(String name, double[] time, double[] event, double horizon) {
    return censored(name, time, event, new RestrictedMean(horizon));
  }

  /** An arm's share without the event at a horizon; otherwise as {@link #restrictedMean}. */
  public static Outcome survivalAt(String name, double[] time, double[] event, double horizon) {
    return censored(name, time, event, new SurvivalProbability(horizon));
  }

  /**
   * The share of an arm that has had one kind of event by a horizon, where other kinds may come
   * first (the cumulative incidence, with competing risks). Otherwise as {@link #restrictedMean}.
   *
   * @param cause 0 where follow-up ended, and otherwise a whole number for the kind of event
   * @param event the cause that is counted
   */
  public static Outcome incidenceAt(
      String name, double[] time, double[] cause, double horizon, int event) {
    Require.atLeast("The event of `" + name + "`", event, 1);
    double[] codes = new double[cause.length];
    for (int row = 0; row < codes.length; row++) {
      double own = cause[row];
      if (own < 0 || Double.isInfinite(own) || own > Math.floor(own)) {
        throw new IllegalArgumentException(
            "The cause of `"
                + name
                + "` must be 0 or a positive whole number, but holds "
                + own
                + ".");
      }
      codes[row] = own == event ? CumulativeIncidence.COUNTED : own > 0 ? -1 : own;
    }
    return timed(name, time, codes, new CumulativeIncidence(horizon));
  }

  /**
   * The marginal hazard ratio of each arm against the control, tested by the log-rank test. Without
   * covariates it is that of Cox's model of those two arms, with Efron's rule for ties.
   *
   * @param event as in {@link #restrictedMean}
   */
  public static Outcome hazardRatio(String name, double[] time, double[] event) {
    return censored(name, time, event, new HazardRatio(false, true));
  }

  /** The same with a baseline hazard for each block, and the stratified log-rank test. */
  public static Outcome stratifiedHazardRatio(String name, double[] time, double[] event) {
    return censored(name, time, event, new HazardRatio(true, true));
  }

  /** A hazard ratio with Breslow's rule for ties, which draws it toward 1 where there are many. */
  public Outcome withBreslowTies() {
    if (!(metric instanceof HazardRatio ratio)) {
      throw new IllegalArgumentException(
          "Only a hazard ratio has a rule for ties, but `" + name + "` is " + metric.label() + ".");
    }
    return new Outcome(name, new HazardRatio(ratio.stratified(), false), columns);
  }

  /**
   * The chance that a unit of an arm has a higher value than a control, with ties halved. Only the
   * values' order matters. The contrast {@code ODDS_RATIO} gives the win odds.
   */
  public static Outcome winProbability(String name, double[] values) {
    return new Outcome(name, new WinProbability(), List.of(checked("The outcome", values)));
  }

  /** An arm's quantile: the least value with that share of the arm at or below it. */
  public static Outcome quantile(String name, double[] values, double probability) {
    return new Outcome(name, new Quantile(probability), List.of(checked("The outcome", values)));
  }

  private static Outcome censored(String name, double[] time, double[] event, Metric curve) {
    for (double value : event) {
      if (value != 0 && value != 1 && !Double.isNaN(value)) {
        throw new IllegalArgumentException(
            "The event of `" + name + "` must be 0 or 1, but holds " + value + ".");
      }
    }
    return timed(name, time, event.clone(), curve);
  }

  private static Outcome timed(String name, double[] time, double[] event, Metric curve) {
    String called = "The time of `" + name + "`";
    Require.length("The event of `" + name + "`", event.length, time.length, "row");
    // Adding 0 turns -0 into 0, which would otherwise sort apart.
    double[] times =
        Arrays.stream(notNegative(called, checked(called, time)))
            .map(value -> value + 0.0)
            .toArray();
    return new Outcome(name, curve, List.of(times, event));
  }

  public String name() {
    return name;
  }

  @Internal
  public Metric metric() {
    return metric;
  }

  @Internal
  public List<double[]> columns() {
    return columns;
  }

  int rows() {
    return columns.get(0).length;
  }

  @Internal
  public boolean isMissing(int row) {
    for (int c = 0; c < columns.size(); c++) {
      if (Double.isNaN(columns.get(c)[row])) {
        return true;
      }
    }
    return false;
  }

  Outcome pick(int[] rows) {
    return new Outcome(
        name, metric, columns.stream().map(column -> PlainArrays.pick(column, rows)).toList());
  }

  Outcome amongCompliers(double[] takeUp) {
    return new Outcome(
        name, new Compliers(metric), Stream.concat(columns.stream(), Stream.of(takeUp)).toList());
  }

  /** On the rows of a design that was picked from the study's. */
  @Internal
  public Response on(Design design) {
    return metric.respond(recorded(design), design);
  }

  /** The columns as they were recorded, on those rows. */
  @Internal
  public List<double[]> recorded(Design design) {
    return columns.stream().map(design::pick).toList();
  }

  /** From columns that have been checked, and are not copied. */
  @Internal
  public static Outcome wrap(String name, Metric metric, List<double[]> columns) {
    return new Outcome(name, metric, columns);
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
    return Rounding.removed(values.clone());
  }

  @Internal
  public static double[] notNegative(String called, double[] values) {
    for (double value : values) {
      if (value < 0) {
        throw new IllegalArgumentException(
            called + " must not be negative, but holds " + Labels.number(value) + ".");
      }
    }
    return values;
  }
}
