package io.github.crossestimation.products;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.linalg.Matrices;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.moments.PartStatistics;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The data of regressions, held so that any fold can be left out cheaply. The covariates' columns
 * come first, and the outcomes' follow and share their cross-products; {@link Terms} names the
 * outcome of a fit. The three routes give the same answers and differ in what they store.
 */
public abstract class FoldedRegression {
  private static final int MOST_GRAM_COLUMNS = 4000;
  private static final int MOST_MOMENT_FOLDS = 100;

  /**
   * With more, taking a fold's rows off a Gram matrix costs more than moments that are a little
   * larger.
   */
  private static final int MANY_COLUMNS = 1200;

  private static final double MOST_GRAM_OPERATIONS_IF_SPARSE = 2e9;

  /** The work of the two ways, in the multiplications of a dot product. */
  private static final double PASSES_PER_STEP = 4;

  private static final double WORK_TO_TRANSPOSE = 8;
  private static final double CROSSED_AT_ONCE = 12;
  private static final double ADDED_AT_ONCE = 3;

  private final PartStatistics statistics;
  private final int covariates;
  private final Centring centring;
  private int trailingLevels;

  FoldedRegression(PartStatistics statistics, int covariates, Centring centring) {
    this.covariates = covariates;
    this.statistics = statistics;
    this.centring = centring;
  }

  /** What is stored: moments by arm and fold, a Gram matrix by arm, or only the rows. */
  public enum Route {
    MOMENTS,
    TOTALS,
    ROWS
  }

  public static FoldedRegression of(
      List<Column.Numeric> covariates,
      List<double[]> outcomes,
      Parts parts,
      Centring centring,
      Workers workers) {
    List<Column.Numeric> columns = new ArrayList<>(covariates);
    for (double[] outcome : outcomes) {
      columns.add(new Column.Dense(outcome));
    }
    // Judged by one outcome, so that none takes another route for its company.
    Route route = cheapestRoute(columns.subList(0, covariates.size() + 1), parts);
    FoldedRegression data = of(columns, covariates.size(), parts, centring, route, workers);
    data.trailingLevels = TrailingLevels.count(covariates, outcomes.get(0).length);
    return data;
  }

  /** For paths of so many lambdas, which may be too few, or too sparse, to repay a Gram matrix. */
  public static FoldedRegression forSteps(
      int steps,
      List<Column.Numeric> covariates,
      double[] outcome,
      Parts parts,
      Centring centring,
      Workers workers) {
    double p = covariates.size();
    double passes = PASSES_PER_STEP * (steps + 3.0) * parts.folds();
    double saved = passes * (SortedColumns.workOf(covariates) - p * p / ADDED_AT_ONCE);
    return saved < parts.rows() * p * (WORK_TO_TRANSPOSE + p / CROSSED_AT_ONCE)
        ? ofRows(covariates, outcome, parts, centring, workers)
        : of(covariates, List.of(outcome), parts, centring, workers);
  }

  /** For a solver that needs the rows. */
  public static FoldedRegression ofRows(
      List<Column.Numeric> covariates,
      double[] outcome,
      Parts parts,
      Centring centring,
      Workers workers) {
    List<Column.Numeric> columns = new ArrayList<>(covariates);
    columns.add(new Column.Dense(outcome));
    return of(columns, covariates.size(), parts, centring, Route.ROWS, workers);
  }

  /** A regression from the moments of each arm and fold. */
  public static FoldedRegression of(Moments[][] moments, int covariates, Centring centring) {
    return new MomentRoute(moments, covariates, centring);
  }

  public static FoldedRegression of(
      List<Column.Numeric> columns,
      int covariates,
      Parts parts,
      Centring centring,
      Route route,
      Workers workers) {
    if (route == Route.MOMENTS) {
      return of(Moments.of(columns, parts, workers), covariates, centring);
    }
    SortedColumns sorted = new SortedColumns(columns, parts, centring, workers);
    return route == Route.TOTALS && TotalRoute.subtractionIsAccurate(sorted)
        ? new TotalRoute(sorted, covariates, workers)
        : new RowRoute(sorted, covariates);
  }

  private static Route cheapestRoute(List<Column.Numeric> columns, Parts parts) {
    double n = parts.rows();
    double p = columns.size();
    double stored = 0;
    for (Column.Numeric column : columns) {
      stored += column.values().length;
    }
    boolean sparse = stored < n * p / 8;
    // A Gram matrix pays sooner where folds share it.
    if (p > MOST_GRAM_COLUMNS
        || p > Math.max(200, (parts.folds() > 1 ? 2.6 : 1.5) * n)
        || (sparse && n * p * p > MOST_GRAM_OPERATIONS_IF_SPARSE)) {
      return Route.ROWS;
    }
    boolean momentsAreSmaller = n / parts.count() >= Math.max(3, p > MANY_COLUMNS ? p / 4 : p / 2);
    return momentsAreSmaller && parts.folds() <= MOST_MOMENT_FOLDS ? Route.MOMENTS : Route.TOTALS;
  }

  /** The weighted sums of a fold's losses, such as squared residuals, and of their squares. */
  public record Loss(double weight, double sum, double sumOfSquares) {}

  /** Products among the centred columns on a training set's rows, on the data's own scale. */
  interface Products {
    /** Sets {@code out[j]} to column j's product with the combination, within one arm. */
    void multiply(Combination combination, int arm, double[] out);

    GramRows gramRows();

    /** The held-out fold's loss within one arm, for residuals given as a combination. */
    Loss heldOutLoss(Combination residual, int arm);
  }

  /** Leaves out one fold, or none for -1. */
  abstract TrainingSet trainingSet(Scaling scaling, Workers workers);

  /** The training set without a fold, or with every fold for -1. */
  public final TrainingSet without(
      int heldOut,
      Terms terms,
      boolean standardize,
      double @Nullable [] penaltyFactors,
      Workers workers) {
    Scaling scaling = new Scaling(this, heldOut, terms, standardize, penaltyFactors);
    return trainingSet(scaling, Matrices.forProblem((double) scaling.rows, covariates, workers));
  }

  public final PartStatistics statistics() {
    return statistics;
  }

  public final int covariates() {
    return covariates;
  }

  /** How many of the last covariates are known to be the many levels of one factor. */
  public final int trailingLevels() {
    return trailingLevels;
  }

  /** The column that holds an outcome. */
  public final int columnOfOutcome(int outcome) {
    return covariates + outcome;
  }

  /** Makes one thing for each held-out fold, and last one for -1, on all threads. */
  public final <T> List<T> forEachTrainingSet(Workers workers, IntFunction<T> make) {
    List<T> made = new ArrayList<>(Collections.nCopies(folds() + 1, null));
    workers
        .forWork(made.size() * stepCost())
        .forEach(made.size(), k -> made.set(k, make.apply(k < folds() ? k : -1)));
    return made;
  }

  public final int folds() {
    return statistics.folds();
  }

  public final Centring centring() {
    return centring;
  }

  /** Whether {@link #shareWork} can gain anything. */
  public boolean sharesPasses() {
    return false;
  }

  /** Called between steps, for work that is cheaper done for all the training sets at once. */
  public void shareWork(List<TrainingSet> all, Workers workers) {}

  /** Roughly the arithmetic in one step of one fit, to judge whether threads will pay. */
  public abstract double stepCost();
}
