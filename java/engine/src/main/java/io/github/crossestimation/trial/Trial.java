package io.github.crossestimation.trial;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Frequencies;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.RecordedColumns;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Require;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A trial as it was given, with all that is asked of it. Any row may lack any value, and {@link
 * RowRules} decides which count. Immutable, and its arrays must not be changed.
 */
public final class Trial {
  /** What becomes of a row that lacks an outcome. */
  public enum Missing {
    DROPPED,
    MODELLED,
    /** The outcomes are visits, and dropping out is modelled. */
    DROPOUT
  }

  /** Whether each row took the treatment, or how much of it. */
  public record TakeUp(String name, double[] values) {}

  private Covariates covariates;
  private Allocation allocation;
  private List<Outcome> outcomes = List.of();
  private List<Factor> subgroups = List.of();
  private double @Nullable [] weights;
  private @Nullable TakeUp takeUp;
  private @Nullable Frequencies frequencies;
  private Missing missing = Missing.DROPPED;
  private boolean removesEmptyRows;

  public Trial(Covariates covariates, Allocation allocation) {
    this.covariates = covariates;
    this.allocation = allocation;
  }

  public static Trial of(Experiment experiment) {
    Experiment.Given given = experiment.given();
    return new Trial(given.covariates(), given.allocation())
        .withOutcome(Outcome.ofComplete(given.outcome()));
  }

  public Trial withAllocation(Allocation other) {
    return with(copy -> copy.allocation = other);
  }

  public Trial withOutcome(Outcome outcome) {
    Require.length("`" + outcome.name() + "`", outcome.rows(), rows(), "row");
    requireNew("outcome", outcome.name(), outcomes.stream().map(Outcome::name));
    return withOutcomes(Stream.concat(outcomes.stream(), Stream.of(outcome)).toList());
  }

  /** A copy with other outcomes in place of its own. */
  Trial withOutcomes(List<Outcome> others) {
    return with(copy -> copy.outcomes = others);
  }

  public Trial withSubgroups(Factor variable) {
    variable.requireRows(rows());
    requireNew("variable of subgroups", variable.name(), subgroups.stream().map(Factor::name));
    return with(
        copy -> copy.subgroups = Stream.concat(subgroups.stream(), Stream.of(variable)).toList());
  }

  public Trial withWeights(double[] values) {
    Require.length("weights", values.length, rows(), "row");
    return with(copy -> copy.weights = values);
  }

  public Trial withTakeUp(String name, double[] values) {
    Require.length("`" + name + "`", values.length, rows(), "row");
    return with(
        copy -> copy.takeUp = new TakeUp(name, RecordedColumns.numbers("`" + name + "`", values)));
  }

  public Trial withFrequencies(double[] counts) {
    Require.length("frequencies", counts.length, rows(), "row");
    return with(copy -> copy.frequencies = Frequencies.of(counts));
  }

  /** A model of dropout takes the place of one of missing outcomes, whichever came first. */
  public Trial withMissing(Missing rule) {
    return missing == Missing.DROPOUT ? this : with(copy -> copy.missing = rule);
  }

  /**
   * A copy whose dropped rows with no outcome are taken out, and not only passed over. That changes
   * no estimator, but it decides what a seed draws, so each interface keeps to its own way.
   */
  public Trial removingEmptyRows() {
    return with(copy -> copy.removesEmptyRows = true);
  }

  /** A trial of some rows, which ascend but may repeat. */
  Trial pick(int[] rows) {
    return with(
        copy -> {
          copy.covariates = covariates.repeating(rows);
          copy.allocation = allocation.pick(rows);
          copy.outcomes = outcomes.stream().map(outcome -> outcome.pick(rows)).toList();
          copy.subgroups = subgroups.stream().map(variable -> variable.pick(rows)).toList();
          copy.weights = weights == null ? null : PlainArrays.pick(weights, rows);
          copy.takeUp =
              takeUp == null
                  ? null
                  : new TakeUp(takeUp.name, PlainArrays.pick(takeUp.values, rows));
          copy.frequencies = frequencies == null ? null : frequencies.pick(rows);
        });
  }

  /** A copy whose rows stand for these numbers of units, or for one each if that is null. */
  Trial countedAs(@Nullable Frequencies counts) {
    return with(copy -> copy.frequencies = counts);
  }

  public int rows() {
    return allocation.rows();
  }

  public Covariates covariates() {
    return covariates;
  }

  public Allocation allocation() {
    return allocation;
  }

  /** The outcomes as they were given, without any take-up. */
  public List<Outcome> outcomes() {
    return outcomes;
  }

  public List<Factor> subgroups() {
    return subgroups;
  }

  public double @Nullable [] weights() {
    return weights;
  }

  public @Nullable TakeUp takeUp() {
    return takeUp;
  }

  /** The units that each row stands for, or null if each is one. */
  public @Nullable Frequencies frequencies() {
    return frequencies;
  }

  public Missing missing() {
    return missing;
  }

  boolean removesEmptyRows() {
    return removesEmptyRows;
  }

  long unitsOf(int row) {
    return frequencies == null ? 1 : (long) frequencies.ofRows()[row];
  }

  /** Whether a row stands for some unit, and has not been given a weight of 0. */
  boolean weighsSomething(int row) {
    return unitsOf(row) > 0 && (weights == null || weights[row] != 0);
  }

  private static void requireNew(String what, String name, Stream<String> known) {
    if (known.anyMatch(name::equals)) {
      throw new IllegalArgumentException("The " + what + " `" + name + "` is given twice.");
    }
  }

  private Trial with(Consumer<Trial> change) {
    Trial copy = new Trial(covariates, allocation);
    copy.outcomes = outcomes;
    copy.subgroups = subgroups;
    copy.weights = weights;
    copy.takeUp = takeUp;
    copy.frequencies = frequencies;
    copy.missing = missing;
    copy.removesEmptyRows = removesEmptyRows;
    change.accept(copy);
    return copy;
  }
}
