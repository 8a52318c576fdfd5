package io.github.crossestimation.lasso;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.products.FoldedRegression;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.solvers.PathSettings;
import io.github.crossestimation.tuning.ElasticNetTuner;
import io.github.crossestimation.tuning.Tuned;
import io.github.crossestimation.tuning.TuningRule;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Elastic-net paths (Friedman, Hastie and Tibshirani 2010), with glmnet's meaning and default for
 * every option. For squared error it minimizes
 *
 * <pre>{@code RSS / (2 n) + lambda * sum of (alpha |b| + (1 - alpha) b^2 / (2 sd(y)))}</pre>
 *
 * <p>For a binomial outcome the deviance stands for the RSS, and 1 for sd(y).
 *
 * <p>Immutable, and safe to share between threads.
 */
public final class ElasticNet {
  private LassoFamily family = LassoFamily.GAUSSIAN;
  private LassoMeasure measure = LassoMeasure.DEVIANCE;
  private double alpha = 1;
  private double @Nullable [] lambdas;
  private int lambdaCount = 100;
  private double smallestLambdaRatio = Double.NaN;
  private boolean standardize = true;
  private boolean intercept = true;
  private double @Nullable [] weights;
  private double @Nullable [] offsets;
  private double @Nullable [] penaltyFactors;
  private double threshold = 1e-7;
  private int mostPasses = 100_000;
  private int threads = Workers.cores();
  private DoubleConsumer progress = fraction -> {};

  private ElasticNet() {}

  /** The Gaussian lasso on standardized columns, with an intercept and up to 100 lambdas. */
  public static ElasticNet withDefaults() {
    return new ElasticNet();
  }

  /**
   * A copy with this loss; by default squared error.
   *
   * @throws NullPointerException if the family is null
   */
  public ElasticNet withFamily(LassoFamily value) {
    return with(copy -> copy.family = Objects.requireNonNull(value, "family"));
  }

  /**
   * What cross-validation measures; by default the deviance.
   *
   * @throws NullPointerException if the measure is null
   */
  public ElasticNet withMeasure(LassoMeasure value) {
    return with(copy -> copy.measure = Objects.requireNonNull(value, "measure"));
  }

  /**
   * The mix of penalties, from 0 for ridge to 1 for the lasso.
   *
   * @throws IllegalArgumentException if alpha is not from 0 to 1
   */
  public ElasticNet withAlpha(double value) {
    return with(copy -> copy.alpha = Require.alpha(value));
  }

  /**
   * A grid of the caller's own, in any order. The path then never ends early.
   *
   * @throws IllegalArgumentException if there is no value, or one is negative or not finite
   */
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

  /**
   * The length of the automatic grid, glmnet's nlambda; by default 100.
   *
   * @throws IllegalArgumentException if it is not from 1 to 100,000
   */
  public ElasticNet withLambdaCount(int value) {
    return with(copy -> copy.lambdaCount = Require.count("nlambda", value, Limits.LAMBDAS));
  }

  /**
   * The smallest lambda over the largest: by default 0.01 with fewer rows than columns, else 1e-4.
   *
   * @throws IllegalArgumentException unless the ratio lies strictly between 0 and 1
   */
  public ElasticNet withLambdaMinRatio(double value) {
    return with(copy -> copy.smallestLambdaRatio = Require.fraction("lambda.min.ratio", value));
  }

  /**
   * Whether the penalty is on columns scaled to unit variance, as it is by default. Coefficients
   * are on the data's own scale either way.
   */
  public ElasticNet withStandardize(boolean value) {
    return with(copy -> copy.standardize = value);
  }

  /** Whether to fit an unpenalized intercept, as is done by default. */
  public ElasticNet withIntercept(boolean value) {
    return with(copy -> copy.intercept = value);
  }

  /**
   * A weight for each row's loss; by default they are equal.
   *
   * @throws IllegalArgumentException if a weight is negative or not finite, or all are 0
   */
  public ElasticNet withWeights(double[] values) {
    Require.positive(
        "The sum of the weights",
        Vectors.sum(Require.notNegative("weights", Require.finite("weights", values))));
    return with(copy -> copy.weights = values.clone());
  }

  /**
   * A known part of each row's linear predictor.
   *
   * @throws IllegalArgumentException if a value is not finite
   */
  public ElasticNet withOffset(double[] values) {
    return with(copy -> copy.offsets = Require.finite("offset", values).clone());
  }

  /**
   * A multiple of the penalty for each column: 0 leaves it unpenalized and infinity leaves it out.
   *
   * @throws IllegalArgumentException if a value is negative or NaN, or none is positive and finite
   */
  public ElasticNet withPenaltyFactors(double[] values) {
    if (Arrays.stream(Require.notNegative("penalty.factor", values))
        .noneMatch(factor -> factor > 0 && Double.isFinite(factor))) {
      throw new IllegalArgumentException(
          "penalty.factor penalizes no column. Give at least one a positive, finite value.");
    }
    return with(copy -> copy.penaltyFactors = values.clone());
  }

  /**
   * Descent ends when no step changes the loss by this share of the null deviance.
   *
   * @throws IllegalArgumentException unless the share is positive and finite
   */
  public ElasticNet withThreshold(double value) {
    return with(copy -> copy.threshold = Require.positive("thresh", value));
  }

  /**
   * The limit on passes over a whole path.
   *
   * @throws IllegalArgumentException if the limit is less than 1
   */
  public ElasticNet withMaxPasses(int value) {
    return with(copy -> copy.mostPasses = Require.atLeast("maxit", value, 1));
  }

  /**
   * A copy that uses at most this many threads. The result does not depend on their number.
   *
   * @throws IllegalArgumentException if the count is less than 1
   */
  public ElasticNet withThreads(int value) {
    return with(copy -> copy.threads = Require.atLeast("threads", value, 1));
  }

  /** Told the share of the work done, from 0 to 1. */
  public ElasticNet withProgress(DoubleConsumer listener) {
    return with(copy -> copy.progress = listener);
  }

  /**
   * Fits all the rows at each lambda, from the largest down, as glmnet does.
   *
   * @throws IllegalArgumentException if the lengths differ, a value is missing, y or all of x is
   *     constant, or a binomial y lies outside 0 to 1
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted
   */
  public LassoPath path(Covariates x, double[] y) {
    Workers workers = Workers.of(threads, progress);
    return Heap.within(() -> problem(x, y, Folds.single(y.length), workers).path(-1, workers));
  }

  /**
   * Whole error curves, as cv.glmnet gives them on the same folds.
   *
   * @throws IllegalArgumentException as {@link #path} does, or if the measure does not suit the
   *     family, or the folds do not cover the rows, have one with no weight, or put a whole class
   *     in one
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted
   */
  public LassoCrossValidation crossValidate(Covariates x, double[] y, Folds folds) {
    return Heap.within(() -> errorCurves(x, y, folds));
  }

  private LassoCrossValidation errorCurves(Covariates x, double[] y, Folds folds) {
    Workers workers = Workers.of(threads, progress);
    LassoProblem problem = problem(x, y, folds, workers);
    if (family != LassoFamily.GAUSSIAN || fittingMeasure() == LassoMeasure.MAE) {
      return new Prevalidator(problem, measure).run(false, workers).curves();
    }
    // Squared errors follow from the folds' moments, with no row predicted.
    ElasticNetTuner tuner =
        new ElasticNetTuner(problem.data, Terms.ofArm(0, 1), settings(false), workers);
    Tuned tuned = tuner.tune(new TuningRule(false, false, problem.hasTinyFolds()));
    return new LassoCrossValidation(
        new LassoPath(tuner.full, intercept),
        PlainArrays.toList(tuned.error()),
        PlainArrays.toList(tuned.standardError()),
        tuned.best(),
        tuned.simplest(),
        tuned.converged());
  }

  /**
   * Cross-validates, and keeps each row's held-out predictions beside the curves.
   *
   * @throws IllegalArgumentException as {@link #crossValidate} does
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted
   */
  public Prevalidation prevalidate(Covariates x, double[] y, Folds folds) {
    Workers workers = Workers.of(threads, progress);
    return Heap.within(
        () -> new Prevalidator(problem(x, y, folds, workers), fittingMeasure()).run(true, workers));
  }

  /**
   * A copy with these penalty factors, or this one if they are null. An estimator may leave every
   * column unpenalized.
   */
  @Internal
  public ElasticNet orPenaltyFactors(double @Nullable [] values) {
    return values == null ? this : with(copy -> copy.penaltyFactors = values);
  }

  /** One round of cross-validation for an estimator. The data decide the centring and weights. */
  @Internal
  public Tuned tune(
      FoldedRegression data, Terms terms, LambdaChoice choice, boolean stopEarly, Workers workers) {
    return new ElasticNetTuner(data, terms, settings(true), workers)
        .tune(new TuningRule(choice == LambdaChoice.ONE_STANDARD_ERROR, stopEarly, false));
  }

  @Internal
  public double alpha() {
    return alpha;
  }

  private PathSettings settings(boolean forEstimate) {
    return new PathSettings(
        alpha,
        lambdas,
        lambdaCount,
        smallestLambdaRatio,
        standardize,
        penaltyFactors,
        threshold,
        mostPasses,
        forEstimate);
  }

  private LassoProblem problem(Covariates x, double[] y, Folds folds, Workers workers) {
    LassoProblem.Model model = new LassoProblem.Model(family, intercept, weights, offsets);
    return new LassoProblem(x, y, folds, model, settings(false), workers);
  }

  private LassoMeasure fittingMeasure() {
    if (family == LassoFamily.GAUSSIAN
        && (measure == LassoMeasure.CLASS || measure == LassoMeasure.AUC)) {
      throw new IllegalArgumentException(
          "The measure \""
              + measure.name().toLowerCase(Locale.ROOT)
              + "\" is for the binomial family. Ask for that family, or for LassoMeasure.MSE or"
              + " LassoMeasure.MAE.");
    }
    return measure;
  }

  private ElasticNet with(Consumer<ElasticNet> change) {
    ElasticNet copy = new ElasticNet();
    copy.family = family;
    copy.measure = measure;
    copy.alpha = alpha;
    copy.lambdas = lambdas;
    copy.lambdaCount = lambdaCount;
    copy.smallestLambdaRatio = smallestLambdaRatio;
    copy.standardize = standardize;
    copy.intercept = intercept;
    copy.weights = weights;
    copy.offsets = offsets;
    copy.penaltyFactors = penaltyFactors;
    copy.threshold = threshold;
    copy.mostPasses = mostPasses;
    copy.threads = threads;
    copy.progress = progress;
    change.accept(copy);
    return copy;
  }
}
