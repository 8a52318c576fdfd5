package io.github.crossestimation.lasso;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import java.util.List;

/**
 * An elastic-net fit at each of a falling sequence of lambdas, on the data's own scale. Immutable.
 */
public final class LassoPath {
  private final int columns;
  private final List<Step> steps;
  private final double nullDeviance;
  private final boolean converged;

  record Step(double lambda, double intercept, Coefficients coefficients, double devianceRatio) {}

  LassoPath(int columns, List<Step> steps, double nullDeviance, boolean converged) {
    this.columns = columns;
    this.steps = List.copyOf(steps);
    this.nullDeviance = nullDeviance;
    this.converged = converged;
  }

  /** The number of lambdas. As in glmnet, a path ends early once it explains no more. */
  public int size() {
    return steps.size();
  }

  public double lambda(int step) {
    return steps.get(step).lambda();
  }

  public double intercept(int step) {
    return steps.get(step).intercept();
  }

  /** One for each column, counting a category once for each indicator. */
  public double[] coefficients(int step) {
    return steps.get(step).coefficients().toArray(columns);
  }

  @Internal
  public Coefficients nonZeroCoefficients(int step) {
    return steps.get(step).coefficients();
  }

  /** The share of the null deviance explained. */
  public double devianceRatio(int step) {
    return steps.get(step).devianceRatio();
  }

  public double nullDeviance() {
    return nullDeviance;
  }

  /** False if the limit on passes ended the path; its last step is then not a solution. */
  public boolean converged() {
    return converged;
  }

  /** The prediction for one row of numeric covariates. */
  public double predict(int step, double[] row) {
    Require.length("row", row.length, columns, "column");
    Coefficients beta = nonZeroCoefficients(step);
    return intercept(step) + Vectors.sparseDot(beta.features(), beta.values(), 0, beta.size(), row);
  }
}
