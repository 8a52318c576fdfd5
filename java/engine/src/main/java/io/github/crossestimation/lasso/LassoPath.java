package io.github.crossestimation.lasso;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.Scaling;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.tuning.FullPath;
import java.util.List;

/**
 * An elastic-net fit at each of a falling sequence of lambdas, on the data's own scale. Immutable.
 */
public final class LassoPath {
  private final int columns;
  private final List<FullPath.Step> steps;
  private final double[] intercepts;
  private final double nullDeviance;
  private final boolean converged;

  /** A path from the steps of a regression with one arm. */
  LassoPath(FullPath path, boolean intercept) {
    Scaling scaling = path.training().scaling;
    double[] means = scaling.arms[0].means();
    columns = scaling.columns;
    steps = path.steps();
    intercepts = new double[steps.size()];
    for (int step = 0; intercept && step < intercepts.length; step++) {
      Coefficients beta = steps.get(step).coefficients();
      intercepts[step] =
          steps.get(step).meanFit()
              - Vectors.sparseDot(beta.features(), beta.values(), 0, beta.size(), means);
    }
    nullDeviance = path.nullDeviance();
    converged = path.converged();
  }

  /** The number of lambdas. As in glmnet, a path ends early once it explains no more. */
  public int size() {
    return steps.size();
  }

  /**
   * The penalty at a step. Step 0 has the largest.
   *
   * @throws IndexOutOfBoundsException if the path has no such step
   */
  public double lambda(int step) {
    return steps.get(step).lambda();
  }

  /**
   * The constant of a step's linear predictor, which is 0 if none was fitted.
   *
   * @throws IndexOutOfBoundsException if the path has no such step
   */
  public double intercept(int step) {
    return intercepts[step];
  }

  /**
   * A step's coefficients, one for each column, counting a category once for each indicator.
   *
   * @throws IndexOutOfBoundsException if the path has no such step
   */
  public double[] coefficients(int step) {
    return steps.get(step).coefficients().toArray(columns);
  }

  @Internal
  public Coefficients nonZeroCoefficients(int step) {
    return steps.get(step).coefficients();
  }

  /**
   * The share of the null deviance explained.
   *
   * @throws IndexOutOfBoundsException if the path has no such step
   */
  public double devianceRatio(int step) {
    return steps.get(step).devianceRatio();
  }

  /** The deviance of the fit with no covariates: glmnet's nulldev. */
  public double nullDeviance() {
    return nullDeviance;
  }

  /**
   * Whether the path ended by itself. If the limit on passes ended it, its last step is not a
   * solution.
   */
  public boolean converged() {
    return converged;
  }

  /**
   * The prediction for one row of numeric covariates, less any offset: if binomial, the log odds.
   *
   * @throws IllegalArgumentException unless the row has one value for each column
   * @throws IndexOutOfBoundsException if the path has no such step
   */
  public double predict(int step, double[] row) {
    Require.length("row", row.length, columns, "column");
    Coefficients beta = nonZeroCoefficients(step);
    return intercept(step) + Vectors.sparseDot(beta.features(), beta.values(), 0, beta.size(), row);
  }
}
