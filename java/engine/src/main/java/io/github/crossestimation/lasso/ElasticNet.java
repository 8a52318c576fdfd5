package io.github.crossestimation.lasso;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.linear.products.Centring;
import io.github.crossestimation.linear.products.FoldedRegression;
import io.github.crossestimation.linear.products.Terms;
import io.github.crossestimation.linear.products.TrainingSet;
import io.github.crossestimation.linear.solvers.PathSettings;
import io.github.crossestimation.linear.solvers.PathWalker;
import io.github.crossestimation.linear.tuning.ElasticNetTuner;
import io.github.crossestimation.linear.tuning.FullPath;
import io.github.crossestimation.linear.tuning.Tuned;
import io.github.crossestimation.linear.tuning.TuningRule;
import io.github.crossestimation.moments.PartStatistics;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Elastic-net paths for squared error (Friedman, Hastie and Tibshirani 2010), with glmnet's meaning
 * and default for every option. It minimizes
 *
 * <pre>{@code RSS / (2 n) + lambda * sum of (alpha |b| + (1 - alpha) b^2 / (2 sd(y)))}</pre>
 *
 * <p>Immutable, and safe to share between threads.
 */
public final class ElasticNet {
  private static final int FEWEST_ROWS_FOR_FOLD_ERRORS = 3;

  private double alpha = 1;
  private double @Nullable [] lambdas;
  private int lambdaCount = 100;
  private double smallestLambdaRatio = Double.NaN;
  private boolean standardize = true;
  private boolean intercept = true;
  private double @Nullable [] weights;
  private double @Nullable [] penaltyFactors;
  private double threshold = 1e-7;
  private int mostPasses = 100_000;
  private int threads = Workers.cores();
  private DoubleConsumer progress = fraction -> {};

  private ElasticNet() {}

  public static ElasticNet withDefaults() {
    return new ElasticNet();
  }

  /** From 0 for ridge to 1 for the lasso. */
  public ElasticNet withAlpha(double value) {
    return with(copy -> copy.alpha = Require.alpha(value));
  }

  /** A grid of the caller's own, in any order. The path then never ends early. */
  public ElasticNet withLambdas(double... values) {
    Require.atLeast("The number of values in lambda", values.length, 1);
    double[] descending =
        Arrays.stream(Require.notNegative("lambda", Require.finite("lambda", values)))
            .map(v -> -v)
            .sorted()
            .map(v -> -v)
            .toArray();
    return with(copy -> copy.lambdas = descending);
  }

  public ElasticNet withLambdaCount(int value) {
    return with(copy -> copy.lambdaCount = Require.count("nlambda", value, Limits.LAMBDAS));
  }

  /**
   * The smallest lambda over the largest: by default 0.01 with fewer rows than columns, else 1e-4.
   */
  public ElasticNet withLambdaMinRatio(double value) {
    return with(copy -> copy.smallestLambdaRatio = Require.fraction("lambda.min.ratio", value));
  }

  public ElasticNet withStandardize(boolean value) {
    return with(copy -> copy.standardize = value);
  }

  public ElasticNet withIntercept(boolean value) {
    return with(copy -> copy.intercept = value);
  }

  public ElasticNet withWeights(double[] values) {
    Require.positive(
        "The sum of the weights",
        Vectors.sum(Require.notNegative("weights", Require.finite("weights", values))));
    return with(copy -> copy.weights = values.clone());
  }

  /**
   * A multiple of the penalty for each column: 0 leaves it unpenalized and infinity leaves it out.
   */
  public ElasticNet withPenaltyFactors(double[] values) {
    if (Arrays.stream(Require.notNegative("penalty.factor", values))
        .noneMatch(factor -> factor > 0 && Double.isFinite(factor))) {
      throw new IllegalArgumentException(
          "penalty.factor penalizes no column. Give at least one a positive, finite value.");
    }
    return with(copy -> copy.penaltyFactors = values.clone());
  }

  /** Descent ends when no step changes the loss by this share of the null deviance. */
  public ElasticNet withThreshold(double value) {
    return with(copy -> copy.threshold = Require.positive("thresh", value));
  }

  /** The limit on passes over a whole path. */
  public ElasticNet withMaxPasses(int value) {
    return with(copy -> copy.mostPasses = Require.atLeast("maxit", value, 1));
  }

  public ElasticNet withThreads(int value) {
    return with(copy -> copy.threads = Require.atLeast("threads", value, 1));
  }

  /** Told the share of the work done, from 0 to 1. */
  public ElasticNet withProgress(DoubleConsumer listener) {
    return with(copy -> copy.progress = listener);
  }

  public LassoPath path(Covariates x, double[] y) {
    Workers workers = Workers.of(threads, progress);
    TrainingSet training =
        regression(x, y, Folds.single(y.length), workers)
            .without(-1, Terms.ofArm(0, 1), standardize, penaltyFactors, workers);
    FullPath path = new FullPath(training, new PathWalker(training, settings()));
    for (int step = 0; path.at(step) != null; step++) {
      workers.report((step + 1.0) / path.grid().length);
    }
    return new LassoPath(path, intercept);
  }

  /** Whole error curves, as cv.glmnet gives them on the same folds. */
  public LassoCrossValidation crossValidate(Covariates x, double[] y, Folds folds) {
    Require.length("foldid", folds.ofRows().length, y.length, "row");
    Workers workers = Workers.of(threads, progress);
    ElasticNetTuner tuner =
        new ElasticNetTuner(
            regression(x, y, folds, workers), Terms.ofArm(0, 1), settings(), workers);
    Tuned tuned =
        tuner.tune(
            new TuningRule(false, false, y.length < FEWEST_ROWS_FOR_FOLD_ERRORS * folds.count()));
    return new LassoCrossValidation(
        new LassoPath(tuner.full, intercept),
        PlainArrays.toList(tuned.error()),
        PlainArrays.toList(tuned.standardError()),
        tuned.best(),
        tuned.simplest(),
        tuned.converged());
  }

  /** One round of cross-validation for an estimator. The data decide the centring and weights. */
  @Internal
  public Tuned tune(
      FoldedRegression data, Terms terms, LambdaChoice choice, boolean stopEarly, Workers workers) {
    return new ElasticNetTuner(data, terms, settings(), workers)
        .tune(new TuningRule(choice == LambdaChoice.ONE_STANDARD_ERROR, stopEarly, false));
  }

  @Internal
  public double alpha() {
    return alpha;
  }

  private PathSettings settings() {
    return new PathSettings(
        alpha,
        lambdas,
        lambdaCount,
        smallestLambdaRatio,
        standardize,
        penaltyFactors,
        threshold,
        mostPasses);
  }

  private FoldedRegression regression(Covariates x, double[] y, Folds folds, Workers workers) {
    Require.length("y", y.length, Require.atLeast("The number of rows", x.rows(), 2), "row of x");
    Require.finite("y", y);
    if (x.firstIncomplete() >= 0) {
      throw new IllegalArgumentException(
          "Column `"
              + x.name(x.firstIncomplete())
              + "` of x has missing values. Fill them in first.");
    }
    Require.atLeast("The number of columns of x", x.features().size(), 1);
    if (weights != null) {
      Require.length("weights", weights.length, y.length, "row");
    }
    if (penaltyFactors != null) {
      Require.length("penalty.factor", penaltyFactors.length, x.features().size(), "column");
    }
    Parts parts = new Parts(new int[y.length], 1, folds.ofRows(), folds.count(), weights);
    FoldedRegression data =
        FoldedRegression.of(
            x.features().columns(),
            List.of(y),
            parts,
            intercept ? Centring.ACROSS_FOLDS : Centring.NONE,
            workers);
    requireVariation(data);
    return data;
  }

  private void requireVariation(FoldedRegression data) {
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

  private ElasticNet with(Consumer<ElasticNet> change) {
    ElasticNet copy = new ElasticNet();
    copy.alpha = alpha;
    copy.lambdas = lambdas;
    copy.lambdaCount = lambdaCount;
    copy.smallestLambdaRatio = smallestLambdaRatio;
    copy.standardize = standardize;
    copy.intercept = intercept;
    copy.weights = weights;
    copy.penaltyFactors = penaltyFactors;
    copy.threshold = threshold;
    copy.mostPasses = mostPasses;
    copy.threads = threads;
    copy.progress = progress;
    change.accept(copy);
    return copy;
  }
}
