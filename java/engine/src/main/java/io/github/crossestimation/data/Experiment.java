package io.github.crossestimation.data;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.trial.Allocation;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A randomized experiment: covariates, outcomes, arms, and any blocks and clusters. A row whose arm
 * is null or blank is left out, and an analysis says so in its notes. Immutable.
 */
public final class Experiment {
  private final Covariates covariates;
  private final double[] outcome;
  private final Design design;

  /** This outcome among those that share the rows, so that a linear fit can serve them all. */
  private final List<double[]> batch;

  private final int place;

  /** The caller's rows, or null for an experiment that an analysis made for its learner. */
  private final @Nullable Given given;

  /** All the rows that the caller gave, which may be more than those that count. */
  @Internal
  public record Given(Covariates covariates, double[] outcome, Allocation allocation) {}

  private Experiment(
      Covariates covariates,
      List<double[]> batch,
      int place,
      Design design,
      @Nullable Given given) {
    this.batch = batch;
    this.place = place;
    this.covariates = covariates;
    outcome = batch.get(place);
    this.design = design;
    this.given = given;
  }

  /**
   * Arms given as numbers. The smallest is the control, and the others follow in order.
   *
   * @throws IllegalArgumentException if the lengths differ, an outcome is missing, infinite or too
   *     extreme to square, or the arms cannot be compared
   */
  public static Experiment of(Covariates covariates, double[] outcome, int[] arm) {
    return wrap(covariates, outcome.clone(), Allocation.ofNumbers(arm, covariates.rows()));
  }

  /**
   * Arms given as labels. The control comes first, and the others follow in sorted order.
   *
   * @throws IllegalArgumentException if the lengths differ, an outcome is missing, infinite or too
   *     extreme to square, the control is not among the arms, or the arms cannot be compared
   */
  public static Experiment of(
      Covariates covariates, double[] outcome, String[] arm, String control) {
    return wrap(covariates, outcome.clone(), Allocation.ofLabels(arm, control, covariates.rows()));
  }

  /** Takes its arguments without copying. */
  @Internal
  public static Experiment wrap(Covariates covariates, double[] outcome, Allocation allocation) {
    Require.length("outcome", outcome.length, covariates.rows(), "row of the covariates");
    requireUsableOutcome(outcome);
    int[] rows = allocation.labelledRows();
    return new Experiment(
        covariates.pick(rows),
        List.of(rows.length == outcome.length ? outcome : PlainArrays.pick(outcome, rows)),
        0,
        allocation.design(),
        new Given(covariates, outcome, allocation));
  }

  /** One of several outcomes on the same rows. */
  @Internal
  public static Experiment wrap(
      Covariates covariates, List<double[]> batch, int place, Design design) {
    return new Experiment(covariates, batch, place, design, null);
  }

  /**
   * A copy in which treatment was assigned apart within the rows that share an id.
   *
   * @throws IllegalArgumentException unless there is one id for each row, or if the design cannot
   *     be analysed
   */
  public Experiment withBlocks(int[] block) {
    return with(allocation -> allocation.withBlocks(List.of(Factor.of("blocks", block))));
  }

  /**
   * A copy in which the rows that share an id were assigned together.
   *
   * @throws IllegalArgumentException unless there is one id for each row, or if the design cannot
   *     be analysed
   */
  public Experiment withClusters(int[] cluster) {
    return with(allocation -> allocation.withClusters(List.of(Factor.of("clusters", cluster))));
  }

  private Experiment with(UnaryOperator<Allocation> change) {
    Given all = given();
    Allocation changed = change.apply(all.allocation);
    return new Experiment(
        covariates,
        batch,
        place,
        changed.design(),
        new Given(all.covariates, all.outcome, changed));
  }

  @Internal
  public Given given() {
    return given != null ? given : new Given(covariates, outcome, Allocation.of(design));
  }

  /** A copy whose rows are described by other covariates. */
  @Internal
  public Experiment withCovariates(Covariates others) {
    return others == covariates ? this : wrap(others, batch, place, design);
  }

  /** A copy whose outcome is the one at another place in the batch. */
  @Internal
  public Experiment at(int other) {
    return other == place ? this : wrap(covariates, batch, other, design);
  }

  @Internal
  public List<double[]> batch() {
    return batch;
  }

  @Internal
  public int place() {
    return place;
  }

  /** The number of rows that count, which leaves out those with no arm. */
  public int rows() {
    return outcome.length;
  }

  /** The arms' labels, the control's first. */
  public List<String> arms() {
    return design.armLabels();
  }

  /**
   * A row's index into {@link #arms()}.
   *
   * @throws IndexOutOfBoundsException if there is no such row
   */
  public int arm(int row) {
    return design.armOfRow()[row];
  }

  /**
   * The outcome of a row, which is numbered from 0 among those that count.
   *
   * @throws IndexOutOfBoundsException if there is no such row
   */
  public double outcome(int row) {
    return outcome[row];
  }

  /** A row's weight in a {@link Study}, scaled to a mean of 1. */
  public double weight(int row) {
    return design.weight(row);
  }

  /** The covariates of the rows that count. */
  public Covariates covariates() {
    return covariates;
  }

  /** Every outcome, not copied. */
  @Internal
  public double[] outcomes() {
    return outcome;
  }

  @Internal
  public Design design() {
    return design;
  }

  static void requireUsableOutcome(double[] outcome) {
    double largest = 0;
    for (double value : Require.finite("outcome", outcome)) {
      largest = Math.max(largest, Math.abs(value));
    }
    Require.squarable("The outcome", largest);
  }
}
