package io.github.crossestimation.data;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import java.util.List;

/** A randomized experiment: covariates, outcomes, arms, and any blocks and clusters. Immutable. */
public final class Experiment {
  private final Covariates covariates;
  private final double[] outcome;
  private final Design design;

  /** This outcome among those that share the rows, so that a linear fit can serve them all. */
  private final List<double[]> batch;

  private final int place;

  private Experiment(Covariates covariates, double[] outcome, Design design) {
    this(covariates, List.of(outcome), 0, design);
  }

  private Experiment(Covariates covariates, List<double[]> batch, int place, Design design) {
    this.batch = batch;
    this.place = place;
    this.covariates = covariates;
    outcome = batch.get(place);
    this.design = design;
  }

  /** Arms given as numbers. The smallest is the control, and the others follow in order. */
  public static Experiment of(Covariates covariates, double[] outcome, int[] arm) {
    return wrap(covariates, outcome.clone(), categories(arm));
  }

  /** Arms given as labels. The control comes first, and the others follow in sorted order. */
  public static Experiment of(
      Covariates covariates, double[] outcome, String[] arm, String control) {
    List<String> labels = Labels.controlFirst(Labels.sorted("arm", arm).levels(), control);
    return wrap(
        covariates,
        outcome.clone(),
        new Column.Categorical(Labels.codes("arm", arm, labels), labels));
  }

  /** Takes its arguments without copying. The first level of {@code arms} is the control. */
  @Internal
  public static Experiment wrap(Covariates covariates, double[] outcome, Column.Categorical arms) {
    return wrap(covariates, outcome, arms, false);
  }

  /** A row that is {@code counted} may stand for many units. */
  static Experiment wrap(
      Covariates covariates, double[] outcome, Column.Categorical arms, boolean counted) {
    Require.atLeast("The number of rows", covariates.rows(), 1);
    Require.length("outcome", outcome.length, covariates.rows(), "row of the covariates");
    Require.length("arm", arms.length(), covariates.rows(), "row of the covariates");
    requireUsableOutcome(outcome);
    requireArms(arms.levels(), counted ? Long.MAX_VALUE : outcome.length);
    return new Experiment(covariates, outcome, new Design(arms, counted));
  }

  /** One of several outcomes on the same rows. */
  @Internal
  public static Experiment wrap(
      Covariates covariates, List<double[]> batch, int place, Design design) {
    return new Experiment(covariates, batch, place, design);
  }

  /** A copy in which treatment was assigned apart within the rows that share an id. */
  public Experiment withBlocks(int[] block) {
    return withBlocks(categories(block));
  }

  @Internal
  public Experiment withBlocks(Column.Categorical blocks) {
    Require.length("blocks", blocks.length(), rows(), "row");
    return new Experiment(covariates, outcome, design.withBlocks(blocks));
  }

  /** A copy in which the rows that share an id were assigned together. */
  public Experiment withClusters(int[] cluster) {
    return withClusters(categories(cluster));
  }

  @Internal
  public Experiment withClusters(Column.Categorical clusters) {
    Require.length("clusters", clusters.length(), rows(), "row");
    return new Experiment(covariates, outcome, design.withClusters(clusters));
  }

  @Internal
  public Experiment withRowNumbers(int[] numbers) {
    return new Experiment(covariates, outcome, design.withRowNumbers(numbers));
  }

  /** The same rows, described in another way. */
  @Internal
  public Experiment withCovariates(Covariates others) {
    return others == covariates ? this : new Experiment(others, batch, place, design);
  }

  /** The same rows, with the outcome at another place in the batch. */
  @Internal
  public Experiment at(int other) {
    return other == place ? this : new Experiment(covariates, batch, other, design);
  }

  @Internal
  public List<double[]> batch() {
    return batch;
  }

  @Internal
  public int place() {
    return place;
  }

  public int rows() {
    return outcome.length;
  }

  /** The arms' labels, the control's first. */
  public List<String> arms() {
    return design.armLabels();
  }

  /** A row's index into {@link #arms()}. */
  public int arm(int row) {
    return design.armOfRow()[row];
  }

  public double outcome(int row) {
    return outcome[row];
  }

  /** A row's weight in a {@link Study}, scaled to a mean of 1. */
  public double weight(int row) {
    return design.weight(row);
  }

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

  @Internal
  public static void requireArms(List<String> arms, long rows) {
    if (arms.size() < 2) {
      throw new IllegalArgumentException(
          "The treatment has a single arm, "
              + Labels.list(arms)
              + ", but an effect needs at least two.");
    }
    if (arms.size() > 2 && 2L * arms.size() > rows) {
      throw new IllegalArgumentException(
          "The treatment takes "
              + arms.size()
              + " different values in "
              + rows
              + " rows. It must name each row's arm; check that it is the right column.");
    }
    if (arms.size() > Limits.ARMS) {
      throw new IllegalArgumentException(
          "The treatment takes "
              + arms.size()
              + " different values, but there can be at most "
              + Limits.ARMS
              + " arms. Check that it is the right column.");
    }
    Labels.requireDistinctSpelling("treatment", arms);
  }

  private static Column.Categorical categories(int[] ids) {
    Labels.Coded coded = Labels.Coded.of(ids);
    return new Column.Categorical(coded.codes(), coded.labels());
  }
}
