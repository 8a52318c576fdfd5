package io.github.crossestimation.data;

import io.github.crossestimation.estimand.AalenJohansen;
import io.github.crossestimation.estimand.CensoredQuantile;
import io.github.crossestimation.estimand.Compliers;
import io.github.crossestimation.estimand.CurvePoint;
import io.github.crossestimation.estimand.HazardRatio;
import io.github.crossestimation.estimand.Index;
import io.github.crossestimation.estimand.Kind;
import io.github.crossestimation.estimand.Mean;
import io.github.crossestimation.estimand.Metric;
import io.github.crossestimation.estimand.MomentKind;
import io.github.crossestimation.estimand.PropensityWeights;
import io.github.crossestimation.estimand.Quantile;
import io.github.crossestimation.estimand.Ratio;
import io.github.crossestimation.estimand.Response;
import io.github.crossestimation.estimand.RestrictedMean;
import io.github.crossestimation.estimand.SurvivalAt;
import io.github.crossestimation.estimand.WinProbability;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something measured on each row, and how an arm's value is made from it. A row with NaN lacks this
 * outcome, and still counts for the others. Immutable; the factories copy what they are given.
 */
public final class Outcome {
  private final String name;
  private final Metric metric;

  /** The columns as they were recorded, in the order that the metric reads them. */
  private final List<double[]> columns;

  /** The column that may not be negative, if any, and what messages call it. */
  private final @Nullable Amount amount;

  private record Amount(int column, String called) {}

  /** This outcome's metric with Breslow's rule for ties, or null if it has no such rule. */
  private final @Nullable Metric breslow;

  private final @Nullable CurvePoint point;

  private Outcome(String name, Metric metric, List<double[]> columns) {
    this(name, metric, columns, null, null);
  }

  private Outcome(
      String name,
      Metric metric,
      List<double[]> columns,
      @Nullable Amount amount,
      @Nullable Metric breslow) {
    this(name, metric, columns, amount, breslow, null);
  }

  private Outcome(
      String name,
      Metric metric,
      List<double[]> columns,
      @Nullable Amount amount,
      @Nullable Metric breslow,
      @Nullable CurvePoint point) {
    this.point = point;
    this.name = Objects.requireNonNull(name, "name");
    this.metric = metric;
    this.columns = columns;
    this.amount = amount;
    this.breslow = breslow;
  }

  /** An experiment's outcome, which has been checked, and is not copied. */
  @Internal
  public static Outcome ofComplete(double[] values) {
    return new Outcome("", new Mean(), List.of(Rounding.removed(values)));
  }

  /**
   * An arm's mean.
   *
   * @throws IllegalArgumentException if a value is infinite or too extreme to square
   */
  public static Outcome of(String name, double[] values) {
    return new Outcome(name, new Mean(), List.of(RecordedColumns.numbers(called(name), values)));
  }

  /**
   * An arm's sum of one over its sum of the other: a ratio metric, or a rate with exposure.
   *
   * @throws IllegalArgumentException if the lengths differ, or a value is infinite or too extreme
   *     to square
   */
  public static Outcome ratio(String name, double[] numerator, double[] denominator) {
    String called = "The denominator of `" + name + "`";
    Require.length(called, denominator.length, numerator.length, "row");
    return new Outcome(
        name,
        new Ratio(),
        List.of(
            RecordedColumns.numbers("The numerator of `" + name + "`", numerator),
            RecordedColumns.numbers(called, denominator)),
        new Amount(1, called),
        null);
  }

  /**
   * The restricted mean survival time (RMST): an arm's mean time without the event, up to a
   * horizon, from its Kaplan-Meier curve. Within an arm, censoring must be unrelated to the event's
   * time.
   *
   * @param event 1 where the event came at that time, and 0 where follow-up ended
   * @throws IllegalArgumentException if the lengths differ, a time is infinite or too extreme to
   *     square, an event is neither 0, 1 nor NaN, or the horizon is not positive and finite
   */
  public static Outcome restrictedMean(String name, double[] time, double[] event, double horizon) {
    return censored(name, time, event, new RestrictedMean(horizon));
  }

  /**
   * An arm's share without the event at a horizon; otherwise as {@link #restrictedMean}.
   *
   * @throws IllegalArgumentException if the lengths differ, a time is infinite or too extreme to
   *     square, an event is neither 0, 1 nor NaN, or the horizon is not positive and finite
   */
  public static Outcome survivalAt(String name, double[] time, double[] event, double horizon) {
    return censored(name, time, event, new SurvivalAt(horizon));
  }

  /**
   * The share of an arm that has had one kind of event by a horizon, where other kinds may come
   * first (the cumulative incidence, with competing risks). Otherwise as {@link #restrictedMean}.
   *
   * @param cause 0 where follow-up ended, and otherwise a whole number for the kind of event
   * @param event the cause that is counted
   * @throws IllegalArgumentException if the lengths differ, a time is infinite or too extreme to
   *     square, a cause is negative or not whole, the event is less than 1, or the horizon is not
   *     positive and finite
   */
  public static Outcome incidenceAt(
      String name, double[] time, double[] cause, double horizon, int event) {
    Require.atLeast("The event of `" + name + "`", event, 1);
    return timed(
        name, time, RecordedColumns.causes(name, cause, event), new AalenJohansen(horizon));
  }

  /**
   * The marginal hazard ratio of each arm against the control, tested by the log-rank test. Without
   * covariates it is that of Cox's model of those two arms, with Efron's rule for ties.
   *
   * @param event as in {@link #restrictedMean}
   * @throws IllegalArgumentException if the lengths differ, a time is infinite or too extreme to
   *     square, or an event is neither 0, 1 nor NaN
   */
  public static Outcome hazardRatio(String name, double[] time, double[] event) {
    return hazards(name, time, event, false);
  }

  /**
   * A hazard ratio with a baseline hazard for each block, tested by the stratified log-rank test.
   *
   * @throws IllegalArgumentException if the lengths differ, a time is infinite or too extreme to
   *     square, or an event is neither 0, 1 nor NaN
   */
  public static Outcome stratifiedHazardRatio(String name, double[] time, double[] event) {
    return hazards(name, time, event, true);
  }

  private static Outcome hazards(String name, double[] time, double[] event, boolean stratified) {
    Outcome efron = censored(name, time, event, new HazardRatio(stratified, true));
    return new Outcome(
        name, efron.metric, efron.columns, efron.amount, new HazardRatio(stratified, false));
  }

  /**
   * A hazard ratio with Breslow's rule for ties, which draws it toward 1 where there are many.
   *
   * @throws IllegalArgumentException if this outcome is not a hazard ratio
   */
  public Outcome withBreslowTies() {
    if (breslow == null) {
      throw new IllegalArgumentException(
          "Only a hazard ratio has a rule for ties, but `" + name + "` is " + kind().label() + ".");
    }
    return new Outcome(name, breslow, columns, amount, breslow);
  }

  /**
   * The chance that a unit of an arm has a higher value than a control, with ties halved. Only the
   * values' order matters. The contrast {@code ODDS_RATIO} gives the win odds.
   *
   * @throws IllegalArgumentException if the finite values are too extreme to square
   */
  public static Outcome winProbability(String name, double[] values) {
    return new Outcome(
        name, new WinProbability(), List.of(RecordedColumns.ordered(called(name), values)));
  }

  /**
   * An arm's quantile: the least value with that share of the arm at or below it.
   *
   * @throws IllegalArgumentException unless the probability lies strictly between 0 and 1, or if
   *     the finite values are too extreme to square
   */
  public static Outcome quantile(String name, double[] values, double probability) {
    double[] finite = RecordedColumns.ordered(called(name), values);
    double below = RecordedColumns.standInFor(Double.NEGATIVE_INFINITY, values, finite);
    double above = RecordedColumns.standInFor(Double.POSITIVE_INFINITY, values, finite);
    return new Outcome(name, new Quantile(probability, below, above), List.of(finite));
  }

  /**
   * The time by which a share of an arm has had the event, from its Kaplan-Meier curve: at 0.5, the
   * median survival. An arm whose curve never falls so far has an infinite value, and no effect.
   *
   * @param event as in {@link #restrictedMean}
   * @throws IllegalArgumentException as {@link #hazardRatio} does, or unless the probability lies
   *     strictly between 0 and 1
   */
  public static Outcome survivalQuantile(
      String name, double[] time, double[] event, double probability) {
    return censored(name, time, event, new CensoredQuantile(probability));
  }

  /**
   * The mean of some parts, each less the control arm's mean and over its standard deviation
   * (Kling, Liebman and Katz 2007). The standard error allows for those being estimated. A row that
   * lacks any part lacks the index. Negate a part of which less is better.
   *
   * @param parts by their names, in the map's order
   * @throws IllegalArgumentException if there is no part, their lengths differ, or a value is
   *     infinite or too extreme to square
   */
  public static Outcome index(String name, Map<String, double[]> parts) {
    Require.atLeast("The number of parts of `" + name + "`", parts.size(), 1);
    List<double[]> columns = new ArrayList<>();
    parts.forEach(
        (part, values) -> {
          columns.add(RecordedColumns.numbers(called(part), values));
          Require.length(called(part), values.length, columns.get(0).length, "row");
        });
    return new Outcome(name, new Index(List.copyOf(parts.keySet()), null), columns);
  }

  private static Outcome censored(String name, double[] time, double[] event, Metric curve) {
    return timed(name, time, RecordedColumns.events(name, event), curve);
  }

  private static Outcome timed(String name, double[] time, double[] event, Metric curve) {
    String called = "The time of `" + name + "`";
    Require.length("The event of `" + name + "`", event.length, time.length, "row");
    // Adding 0 turns -0 into 0, which would otherwise sort apart.
    double[] times =
        Arrays.stream(RecordedColumns.numbers(called, time)).map(value -> value + 0.0).toArray();
    return new Outcome(name, curve, List.of(times, event), new Amount(0, called), null);
  }

  /** What results and messages call this outcome. */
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

  @Internal
  public Kind kind() {
    return metric.kind();
  }

  /** The form in which a summary holds this outcome. Refuses one that needs its rows. */
  @Internal
  public MomentKind requireMomentForm() {
    MomentKind form = metric.momentForm();
    if (form == null) {
      throw new IllegalArgumentException(
          "`"
              + name
              + "` is "
              + kind().label()
              + ", which is not supported in a summary. Analyse the rows as a Study.");
    }
    return form;
  }

  @Internal
  public BitSet missingRows() {
    BitSet rows = new BitSet();
    columns.forEach(column -> rows.or(PlainArrays.notNumbers(column)));
    return rows;
  }

  /** Refuses a time or a denominator that is negative in a row that counts. */
  @Internal
  public void requireNoNegativeAmount(IntPredicate counts) {
    if (amount != null) {
      requireNoNegativeAmount(columns.get(amount.column), counts);
    }
  }

  /**
   * Refuses a negative one among other values of that column, such as the least in each group of
   * rows.
   */
  @Internal
  public void requireNoNegativeAmount(double[] values, IntPredicate counts) {
    for (int row = 0; amount != null && row < values.length; row++) {
      if (values[row] < 0 && counts.test(row)) {
        throw new IllegalArgumentException(
            amount.called + " must not be negative, but holds " + Labels.number(values[row]) + ".");
      }
    }
  }

  @Internal
  public int rows() {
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

  @Internal
  public Outcome pick(int[] rows) {
    return derived(metric, columns.stream().map(column -> PlainArrays.pick(column, rows)).toList());
  }

  /** This outcome in some rows and under another name. It is missing where a row is -1. */
  @Internal
  public Outcome atRows(String otherName, int[] rows) {
    List<double[]> picked =
        columns.stream()
            .map(
                all ->
                    Arrays.stream(rows)
                        .mapToDouble(row -> row < 0 ? Double.NaN : all[row])
                        .toArray())
            .toList();
    return new Outcome(otherName, metric, picked, amount, breslow);
  }

  Outcome onCurve(String otherName, Metric atHorizon, CurvePoint place) {
    return new Outcome(otherName, atHorizon, columns, amount, null, place);
  }

  /** Its place on a curve, or null if it is on none. */
  @Internal
  public @Nullable CurvePoint point() {
    return point;
  }

  @Internal
  public Outcome amongCompliers(double[] takeUp) {
    return derived(
        new Compliers(metric), Stream.concat(columns.stream(), Stream.of(takeUp)).toList());
  }

  /** An outcome that is made from this one after its checks, and so keeps only its place. */
  private Outcome derived(Metric other, List<double[]> otherColumns) {
    return new Outcome(name, other, otherColumns, null, null, point);
  }

  /** This outcome on the rows of a design that was picked from the trial's. */
  @Internal
  public Response on(Design design) {
    return metric.influenceColumns(recorded(design), design, PropensityWeights.NONE);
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

  private static String called(String name) {
    return name.isEmpty() ? "The outcome" : "`" + name + "`";
  }
}
