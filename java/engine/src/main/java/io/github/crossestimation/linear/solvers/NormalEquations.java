package io.github.crossestimation.linear.solvers;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linear.products.Centring;
import io.github.crossestimation.linear.products.Coefficients;
import io.github.crossestimation.linear.products.FoldedRegression;
import io.github.crossestimation.linear.products.GramRows;
import io.github.crossestimation.linear.products.Scaling;
import io.github.crossestimation.linear.products.Terms;
import io.github.crossestimation.linear.products.TrainingSet;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;

/** Least squares, leaving out each column that the earlier ones span, as R's lm does. */
public final class NormalEquations {
  private static final double DEPENDENT_BELOW = 1e-11;

  private NormalEquations() {}

  /** To be asked before any cross-product is made. */
  public static void requireFewColumns(int columns) {
    if (columns > Limits.LEAST_SQUARES_COLUMNS) {
      throw new IllegalArgumentException(
          "A fit with no penalty takes at most "
              + Limits.LEAST_SQUARES_COLUMNS
              + " covariate columns, counting each level of a category, but there are "
              + columns
              + ". Use the learner \"lasso\", which is made for this.");
    }
  }

  /** The fits without each fold, and last the fit on all of them. */
  public static List<Coefficients> solve(FoldedRegression data, Terms terms, Workers workers) {
    if (data.folds() == 1) {
      return List.of(solve(data, -1, terms, workers));
    }
    return data.forEachTrainingSet(workers, fold -> solve(data, fold, terms, workers));
  }

  private static Coefficients solve(
      FoldedRegression data, int heldOut, Terms terms, Workers workers) {
    TrainingSet training = data.without(heldOut, terms, true, null, workers);
    Scaling scaling = training.scaling;
    long means =
        data.centring() == Centring.WITHIN_FOLDS ? data.folds() - (heldOut < 0 ? 0 : 1) : 1;
    double[] correlations = training.gradient(Coefficients.ZERO);
    Cholesky factor = new Cholesky(DEPENDENT_BELOW);
    int[] kept = new int[scaling.features];
    GramRows gramRows = training.gramRows();
    double[][] gram = new double[scaling.features][];
    double[] row = new double[scaling.features];
    for (int f = 0; f < scaling.features; f++) {
      workers.stopIfCancelled();
      int size = factor.size();
      kept[size] = f;
      if (!scaling.isUsable(f)) {
        continue;
      }
      Arrays.fill(row, 0, size + 1, 0);
      gram[size] = row;
      gramRows.extend(kept, size, size + 1, gram, workers);
      if (factor.append(row, row[size], correlations[f], 0)
          && factor.size() >= scaling.rows - means) {
        throw new IllegalArgumentException(
            "Least squares cannot fit "
                + scaling.features
                + " covariate columns to the "
                + scaling.rows
                + " rows that one arm has to learn from. Use the learner \"lasso\", which is made"
                + " for this.");
      }
    }
    factor.solve(0, row);
    return scaling.unscaled(
        new Coefficients(Arrays.copyOf(kept, factor.size()), Arrays.copyOf(row, factor.size())));
  }
}
