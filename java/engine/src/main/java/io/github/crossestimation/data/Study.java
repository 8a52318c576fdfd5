package io.github.crossestimation.data;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A trial with all that is asked of it: its design, several outcomes, and any weights, take-up and
 * subgroups. Immutable.
 *
 * <pre>{@code
 * Study study =
 *     Study.of(covariates, arm)
 *         .withOutcome(Outcome.of("revenue", revenue))
 *         .withOutcome(Outcome.ratio("orders a session", orders, sessions))
 *         .withSubgroups(Factor.of("member", member));
 * }</pre>
 */
public final class Study {
  /** The covariates and the design, beside an outcome that is never read. */
  private Experiment frame;

  private Factorial factorial = Factorial.NONE;
  private List<Outcome> outcomes = List.of();
  private List<Factor> subgroups = List.of();
  private double @Nullable [] weights;
  private double @Nullable [] takeUp;
  private @Nullable Frequencies frequencies;
  private boolean modelsMissing;
  private boolean modelsDropout;
  private int[] lostUnits = {};

  private Study(Experiment frame) {
    this.frame = frame;
  }

  /** Arms given as numbers. The smallest is the control, and the others follow in order. */
  public static Study of(Covariates covariates, int[] arm) {
    return new Study(Experiment.of(covariates, new double[covariates.rows()], arm));
  }

  /** Arms given as labels. The control comes first, and the others follow in sorted order. */
  public static Study of(Covariates covariates, String[] arm, String control) {
    return new Study(Experiment.of(covariates, new double[covariates.rows()], arm, control));
  }

  /**
   * The arms are the factors' combinations. The effects are each factor's against its first level,
   * averaged equally over the others, and the interactions.
   */
  public static Study factorial(Covariates covariates, List<Factor> factors) {
    return factorial(covariates, factors, false);
  }

  @Internal
  public static Study factorial(Covariates covariates, List<Factor> factors, boolean counted) {
    Factorial factorial = Factorial.of(factors);
    Study study = wrap(covariates, factorial.arms(factors, covariates.rows()), counted);
    study.factorial = factorial;
    return study;
  }

  /** A study that is {@code counted} is yet to be given its frequencies. */
  @Internal
  public static Study wrap(Covariates covariates, Column.Categorical arms, boolean counted) {
    return new Study(Experiment.wrap(covariates, new double[covariates.rows()], arms, counted));
  }

  @Internal
  public static Study of(Experiment experiment) {
    return new Study(experiment).withOutcome(Outcome.of(experiment));
  }

  /** A copy in which treatment was assigned apart within the rows that share an id. */
  public Study withBlocks(int[] block) {
    return withDesign(design -> design.withBlocks(block));
  }

  /** A copy in which the rows that share an id were assigned together. */
  public Study withClusters(int[] cluster) {
    return withDesign(design -> design.withClusters(cluster));
  }

  @Internal
  public Study withDesign(UnaryOperator<Experiment> change) {
    return with(copy -> copy.frame = change.apply(frame));
  }

  /** A copy with one more outcome. */
  public Study withOutcome(Outcome outcome) {
    Require.length("`" + outcome.name() + "`", outcome.rows(), frame.rows(), "row");
    requireNew("outcome", outcome.name(), outcomes.stream().map(Outcome::name));
    return with(
        copy -> copy.outcomes = Stream.concat(outcomes.stream(), Stream.of(outcome)).toList());
  }

  /**
   * A copy that also gives the effects in each level of one more variable, fixed before treatment.
   */
  public Study withSubgroups(Factor variable) {
    Require.length("`" + variable.name() + "`", variable.codes().length, frame.rows(), "row");
    requireNew("variable of subgroups", variable.name(), subgroups.stream().map(Factor::name));
    return with(
        copy -> copy.subgroups = Stream.concat(subgroups.stream(), Stream.of(variable)).toList());
  }

  /** Sampling weights, or inverse probabilities of assignment. A row of weight 0 is left out. */
  public Study withWeights(double[] values) {
    Require.length("weights", values.length, frame.rows(), "row");
    requireWeights(values, frame.design()::rowNumber);
    if (Vectors.sum(values) == 0) {
      throw new IllegalArgumentException("`weights` is 0 in every row.");
    }
    return with(copy -> copy.weights = values.clone());
  }

  /**
   * A copy in which each row stands for a whole number of units that are alike in every column. The
   * results are those of the rows repeated. An arm still needs two rows, of which one may count 0.
   */
  public Study withFrequencies(double[] counts) {
    Frequencies checked = Frequencies.of(counts, frame.rows(), frame.design()::rowNumber);
    return with(copy -> copy.frequencies = checked);
  }

  /** Null if each row is one unit. */
  @Internal
  public @Nullable Frequencies frequencies() {
    return frequencies;
  }

  /** With a row for each unit. */
  @Internal
  public Study expanded() {
    return repeatingUpTo(Double.POSITIVE_INFINITY);
  }

  /** With each row's units shared equally among as many copies as it can fill, up to a limit. */
  @Internal
  public Study repeatingUpTo(double most) {
    Frequencies counts = frequencies;
    if (counts == null) {
      return this;
    }
    int[] rows = counts.copies(most);
    Design design = Designs.repeating(frame.design(), rows);
    double[] shared = PlainArrays.pick(counts.ofRows(), rows);
    Arrays.setAll(shared, row -> Math.max(1, shared[row] / most));
    return with(
        copy -> {
          copy.frame =
              Experiment.wrap(
                  covariates().repeating(rows), List.of(new double[rows.length]), 0, design);
          copy.outcomes = outcomes.stream().map(outcome -> outcome.pick(rows)).toList();
          copy.subgroups = subgroups.stream().map(variable -> variable.pick(rows)).toList();
          copy.weights = weights == null ? null : PlainArrays.pick(weights, rows);
          copy.takeUp = takeUp == null ? null : PlainArrays.pick(takeUp, rows);
          copy.frequencies = rows.length == counts.units() ? null : new Frequencies(shared);
        });
  }

  /** Null if there are none. */
  @Internal
  public double @Nullable [] weights() {
    return weights;
  }

  /**
   * A copy whose effects are those on compliers (the LATE), given whether each row took the
   * treatment, or how much of it. The arms are what was assigned.
   */
  public Study withTakeUp(double[] values) {
    Require.length("The take-up", values.length, frame.rows(), "row");
    return with(copy -> copy.takeUp = Outcome.checked("The take-up", values));
  }

  /**
   * A copy that keeps the rows whose outcome is missing, taking it as missing at random given the
   * arm and the covariates. The estimate is augmented inverse probability weighting (AIPW), and is
   * right if either the learner's model of the outcome, or a logistic model of being seen, is
   * right. For a censored time, censoring may then depend on the covariates, through a Cox model
   * that must be right.
   */
  public Study withMissingModelled() {
    return with(copy -> copy.modelsMissing = true);
  }

  /**
   * A copy whose outcomes are one measure at successive visits, in the order given. Dropping out
   * may depend on the arm, the covariates and the earlier visits (missing at random, as a mixed
   * model for repeated measures takes it). Each visit's effect is for all the rows, by sequential
   * AIPW. This takes the place of {@link #withMissingModelled}.
   */
  public Study withDropoutModelled() {
    return with(copy -> copy.modelsDropout = true);
  }

  @Internal
  public boolean modelsDropout() {
    return modelsDropout;
  }

  /** A copy with other outcomes in place of its own. */
  @Internal
  public Study withOnly(List<Outcome> others) {
    return with(copy -> copy.outcomes = others);
  }

  /**
   * Counts units that were assigned but have no row here, by block and then arm. Blocks that have
   * no row at all come last.
   */
  @Internal
  public Study withLostUnits(int[] counts) {
    return with(copy -> copy.lostUnits = counts);
  }

  @Internal
  public List<Outcome> outcomes() {
    double[] taken = takeUp;
    return taken == null
        ? outcomes
        : outcomes.stream().map(own -> own.amongCompliers(taken)).toList();
  }

  @Internal
  public List<Factor> subgroups() {
    return subgroups;
  }

  @Internal
  public Factorial factors() {
    return factorial;
  }

  @Internal
  public Covariates covariates() {
    return frame.covariates();
  }

  /** That of all the rows, without weights. */
  @Internal
  public Design design() {
    return frame.design();
  }

  /** The weighted design of some rows. */
  @Internal
  public Design design(int[] rows) {
    Design picked = Designs.pick(frame.design(), rows);
    Design weighted =
        weights == null ? picked : picked.withWeights(PlainArrays.pick(weights, rows));
    boolean lostAny = lostUnits.length > 0 || rows.length < frame.rows();
    return picked.isBlocked() && lostAny
        ? weighted.withAssigned(BlockPools.countAssigned(frame.design(), eligibleRows(), lostUnits))
        : weighted;
  }

  /** The rows that count, whether or not they have an outcome. */
  @Internal
  public int[] eligibleRows() {
    return rowsWhere(row -> true);
  }

  /** The rows that have an outcome. */
  @Internal
  public int[] rowsWith(Outcome outcome) {
    return rowsWhere(row -> !outcome.isMissing(row));
  }

  private int[] rowsWhere(IntPredicate wanted) {
    int[] rows = new int[frame.rows()];
    int count = 0;
    for (int row = 0; row < rows.length; row++) {
      if (wanted.test(row)
          && (weights == null || weights[row] > 0)
          && (takeUp == null || !Double.isNaN(takeUp[row]))) {
        rows[count++] = row;
      }
    }
    return count == rows.length ? rows : Arrays.copyOf(rows, count);
  }

  /**
   * Whether missing and censored outcomes are to be modelled, and there is something to do it by.
   */
  @Internal
  public boolean modelsMissing() {
    return modelsMissing && !modelsDropout && covariates().features().size() > 0;
  }

  /** Refuses all but outcomes, a design and covariates, for what takes nothing else. */
  @Internal
  public void requirePlain(String purpose) {
    String asked =
        takeUp != null
            ? "The effect on compliers is"
            : weights != null
                ? "Weights are"
                : !subgroups.isEmpty()
                    ? "Subgroups are"
                    : modelsMissing || modelsDropout ? "A model of missing outcomes is" : "";
    if (!asked.isEmpty()) {
      throw new IllegalArgumentException(
          asked
              + " not supported in "
              + purpose
              + "."
              + (takeUp != null ? " Give the assignment alone." : ""));
    }
    requireSupported();
  }

  /** Refuses what has no meaning, or is too large to hold. */
  @Internal
  public void requireSupported() {
    Require.atLeast("The number of outcomes", outcomes.size(), 1);
    long groups = 1 + subgroups.stream().mapToLong(variable -> variable.levels().size()).sum();
    requireFewMeans(outcomes.size(), groups, frame.arms().size());
    outcomes().forEach(outcome -> outcome.metric().requireSupported(frame.design(), factorial));
  }

  @Internal
  public static void requireFewMeans(int outcomes, long groups, int arms) {
    long means = outcomes * groups * arms;
    if (means > Limits.EFFECTS) {
      throw new IllegalArgumentException(
          outcomes
              + " outcomes in "
              + groups
              + " groups of "
              + arms
              + " arms make "
              + means
              + " means, but there can be at most "
              + Limits.EFFECTS
              + ". Ask for fewer at a time.");
    }
  }

  static void requireWeights(double[] values, IntUnaryOperator rowNumber) {
    for (int row = 0; row < values.length; row++) {
      if (!(values[row] >= 0 && Double.isFinite(values[row]))) {
        throw new IllegalArgumentException(
            "`weights` is "
                + (Double.isNaN(values[row])
                    ? "missing"
                    : values[row] < 0 ? "negative" : "infinite")
                + " in row "
                + rowNumber.applyAsInt(row)
                + ". Each row needs a weight of 0 or more.");
      }
    }
  }

  static void requireNew(String what, String name, Stream<String> known) {
    if (known.anyMatch(name::equals)) {
      throw new IllegalArgumentException("The " + what + " `" + name + "` is given twice.");
    }
  }

  private Study with(Consumer<Study> change) {
    Study copy = new Study(frame);
    copy.factorial = factorial;
    copy.outcomes = outcomes;
    copy.subgroups = subgroups;
    copy.weights = weights;
    copy.takeUp = takeUp;
    copy.frequencies = frequencies;
    copy.modelsMissing = modelsMissing;
    copy.modelsDropout = modelsDropout;
    copy.lostUnits = lostUnits;
    change.accept(copy);
    return copy;
  }
}
