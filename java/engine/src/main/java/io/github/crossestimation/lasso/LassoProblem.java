package io.github.crossestimation.lasso;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.PartStatistics;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.products.Centring;
import io.github.crossestimation.products.FoldedRegression;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.products.TrainingSet;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.solvers.Events;
import io.github.crossestimation.solvers.PathSettings;
import io.github.crossestimation.solvers.PathWalker;
import io.github.crossestimation.tuning.FullPath;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The data of an {@link ElasticNet}, checked and sorted into folds. */
final class LassoProblem {
  private static final int FEWEST_ROWS_FOR_FOLD_ERRORS = 3;

  /** What a net says of its outcome. */
  record Model(
      LassoFamily family,
      boolean intercept,
      double @Nullable [] weights,
      double @Nullable [] offsets) {}

  final LassoFamily family;
  final List<Column.Numeric> columns;
  final double[] y;
  final double[] weights;
  final double[] offsets;
  final Folds folds;
  final FoldedRegression data;
  private final boolean intercept;
  private final PathSettings settings;
  private final @Nullable Events events;

  LassoProblem(
      Covariates x, double[] y, Folds folds, Model model, PathSettings settings, Workers workers) {
    this.y = y;
    this.folds = folds;
    this.settings = settings;
    family = model.family();
    intercept = model.intercept();
    columns = x.features().columns();
    weights = Objects.requireNonNullElseGet(model.weights(), () -> PlainArrays.filled(y.length, 1));
    offsets = Objects.requireNonNullElseGet(model.offsets(), () -> new double[y.length]);
    requireFitting(x);
    Parts parts = new Parts(new int[y.length], 1, folds.ofRows(), folds.count(), model.weights());
    Centring centring = intercept ? Centring.ACROSS_FOLDS : Centring.NONE;
    if (family == LassoFamily.BINOMIAL) {
      requireBothClasses();
      events = new Events(sorted(y, parts), sorted(offsets, parts), intercept);
      data = FoldedRegression.ofRows(columns, y, parts, centring, workers);
    } else {
      double[] outcome = y.clone();
      Vectors.add(outcome, -1, offsets, 0, y.length);
      events = null;
      data =
          FoldedRegression.forSteps(settings.steps(), columns, outcome, parts, centring, workers);
    }
    requireVariation();
  }

  /** The path without a fold, or on every row for -1. */
  LassoPath path(int heldOut, Workers workers) {
    TrainingSet training =
        data.without(
            heldOut, Terms.ofArm(0, 1), settings.standardize(), settings.penaltyFactors(), workers);
    FullPath path =
        new FullPath(
            training,
            events == null
                ? new PathWalker(training, settings)
                : PathWalker.logistic(Objects.requireNonNull(training.rows()), events, settings));
    for (int step = 0; path.at(step) != null; step++) {
      workers.report((step + 1.0) / path.grid().length);
    }
    return new LassoPath(path, intercept);
  }

  /**
   * Whether the folds are so small that, as in cv.glmnet, the standard errors come from the rows.
   */
  boolean hasTinyFolds() {
    return y.length < FEWEST_ROWS_FOR_FOLD_ERRORS * folds.count();
  }

  private static double[] sorted(double[] values, Parts parts) {
    return parts.sort(new Column.Dense(values)).values();
  }

  private void requireFitting(Covariates x) {
    Require.length("y", y.length, Require.atLeast("The number of rows", x.rows(), 2), "row of x");
    Require.length("foldid", folds.ofRows().length, y.length, "row");
    Require.finite("y", y);
    if (x.firstIncomplete() >= 0) {
      throw new IllegalArgumentException(
          "Column `"
              + x.name(x.firstIncomplete())
              + "` of x has missing values. Fill them in first.");
    }
    Require.atLeast("The number of columns of x", columns.size(), 1);
    Require.length("weights", weights.length, y.length, "row");
    Require.length("offset", offsets.length, y.length, "row");
    double[] penaltyFactors = settings.penaltyFactors();
    if (penaltyFactors != null) {
      Require.length("penalty.factor", penaltyFactors.length, columns.size(), "column");
    }
  }

  /** A training set with a single class has infinite log odds. */
  private void requireBothClasses() {
    double[][] byFold = new double[2][folds.count()];
    for (int i = 0; i < y.length; i++) {
      if (y[i] < 0 || y[i] > 1) {
        throw new IllegalArgumentException(
            "A binomial y must lie from 0 to 1, but is " + y[i] + " in row " + (i + 1) + ".");
      }
      byFold[0][folds.ofRows()[i]] += weights[i] * (1 - y[i]);
      byFold[1][folds.ofRows()[i]] += weights[i] * y[i];
    }
    for (double[] ofClass : byFold) {
      long holding = Arrays.stream(ofClass).filter(weight -> weight > 0).count();
      if (holding == 0) {
        throw new IllegalArgumentException("y has a single class, so there is nothing to fit.");
      }
      if (holding == 1 && folds.count() > 1) {
        throw new IllegalArgumentException(
            "All the rows of one class of y are in the same fold, so the other folds cannot learn"
                + " it. Cross-validation needs rows of each class in two folds or more.");
      }
    }
  }

  private void requireVariation() {
    PartStatistics.Pooled all = data.statistics().pool(0, -1, false);
    int outcome = data.columnOfOutcome(0);
    if (all.squares()[outcome] == 0 && (intercept || all.means()[outcome] == 0)) {
      throw new IllegalArgumentException("y is constant, so there is nothing to fit.");
    }
    Require.squarable("y", Math.sqrt(all.squares()[outcome] / all.weight()));
    if (Vectors.sum(Arrays.copyOf(all.squares(), data.covariates())) == 0) {
      throw new IllegalArgumentException(
          "Every column of x is constant, so there is nothing to fit with.");
    }
    for (int fold = 0; data.folds() > 1 && fold < data.folds(); fold++) {
      if (data.statistics().weight(0, fold) == 0) {
        throw new IllegalArgumentException(
            "The weights of fold " + (fold + 1) + " are all 0. Leave those rows out.");
      }
    }
  }
}
