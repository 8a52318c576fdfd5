package io.github.crossestimation.tuning;

import io.github.crossestimation.products.FoldedRegression;
import java.util.Arrays;

/** The held-out error at each step of a path, with its standard error, as cv.glmnet has them. */
public final class ErrorCurve {
  private final double[] errors;
  private final double[] standardErrors;
  private final long rowsIfByRow;

  /** {@code rowsIfByRow} is 0 where the standard error is that between the folds. */
  public ErrorCurve(int mostSteps, long rowsIfByRow) {
    errors = new double[mostSteps];
    standardErrors = new double[mostSteps];
    this.rowsIfByRow = rowsIfByRow;
  }

  /** Folds of no weight do not count. */
  public void measure(int step, FoldedRegression.Loss[] folds) {
    double weight = 0;
    double sum = 0;
    double squares = 0;
    int occupied = 0;
    for (FoldedRegression.Loss loss : folds) {
      weight += loss.weight();
      sum += loss.sum();
      squares += loss.sumOfSquares();
      occupied += loss.weight() > 0 ? 1 : 0;
    }
    double mean = sum / weight;
    double between = 0;
    for (FoldedRegression.Loss loss : folds) {
      double gap = loss.weight() > 0 ? loss.sum() / loss.weight() - mean : 0;
      between += loss.weight() / weight * gap * gap;
    }
    errors[step] = mean;
    standardErrors[step] =
        Math.sqrt(
            rowsIfByRow > 0
                ? Math.max(0, squares / weight - mean * mean) / (double) (rowsIfByRow - 1)
                : between / Math.max(1, occupied - 1));
  }

  public double error(int step) {
    return errors[step];
  }

  /** Whether a step's error is over so many standard errors above that of the best step. */
  public boolean isAbove(int step, int best, double standardErrorsAbove) {
    return errors[step] > errors[best] + standardErrorsAbove * standardErrors[best];
  }

  /** The first step within one standard error of the best. */
  public int simplest(int best) {
    int simplest = 0;
    while (isAbove(simplest, best, 1)) {
      simplest++;
    }
    return simplest;
  }

  public double[] errors(int steps) {
    return Arrays.copyOf(errors, steps);
  }

  public double[] standardErrors(int steps) {
    return Arrays.copyOf(standardErrors, steps);
  }
}
