package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.Kernel;
import io.github.crossestimation.linalg.Matrices;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.RowTrainingSet;
import io.github.crossestimation.products.Scaling;
import io.github.crossestimation.products.SortedColumns;

/**
 * The quadratic that matches the logistic loss at one fit, held as residuals. The intercept is at
 * its optimum after every step: the true residual is the stored one less a shift of the weights.
 */
final class LogisticCoordinates extends Members {
  private static final double WORK_PER_TASK = 5e4;

  private final RowTrainingSet training;
  private final Scaling scaling;
  private final SortedColumns sorted;
  private final Kernel kernel;
  private final boolean intercept;
  private final LogisticExpansion expansion;

  /** By feature, under the expansion's weights: the stored column's sum, and the curvature. */
  private final double[] totals;

  private final double[] curvatures;
  private final double[] residual;
  private double shift;

  LogisticCoordinates(RowTrainingSet training, LogisticExpansion expansion, boolean intercept) {
    super(Coefficients.ZERO, training.scaling.penalty);
    this.training = training;
    this.expansion = expansion;
    this.intercept = intercept;
    scaling = training.scaling;
    sorted = training.products.sorted;
    kernel = Matrices.kernel(training.workers);
    totals = new double[scaling.features];
    curvatures = new double[scaling.features];
    residual = expansion.residual.clone();
  }

  /** Matches the loss anew at a linear predictor, which must be that of the coefficients. */
  void expandAt(double[] linear) {
    expansion.moveTo(linear);
    System.arraycopy(expansion.residual, 0, residual, 0, residual.length);
    shift = Vectors.dot(residual, sorted.rootWeights) * perTotalWeight();
    measure(indices());
  }

  /** Readies members for steps. An expansion does it for all. */
  void measure(int[] features) {
    double work = training.columnWork();
    double perTotal = perTotalWeight();
    training
        .workers
        .forWork(2 * features.length * work)
        .forRanges(
            features.length,
            1 + (int) (WORK_PER_TASK / work),
            (from, to) -> {
              for (int k = from; k < to; k++) {
                int f = features[k];
                totals[f] = sorted.dot(f, expansion.weighted, 0, sorted.parts.count(), kernel);
                double squares = sorted.weightedSquares(f, expansion.variance);
                // The floor keeps a step finite where a column is constant under these weights.
                double centred =
                    Math.max(squares - totals[f] * totals[f] * perTotal, 1e-13 * squares);
                curvatures[f] =
                    centred * scaling.inverseScale[f] * scaling.inverseScale[f] / scaling.weight;
              }
            });
  }

  private double perTotalWeight() {
    return intercept ? 1 / expansion.totalWeight : 0;
  }

  @Override
  public double sweep(int[] order, double l1, double l2) {
    int end = sorted.parts.count();
    double perWeight = 1 / scaling.weight;
    double largest = 0;
    for (int f : order) {
      double old = coefficients[f];
      double product = sorted.dot(f, residual, 0, end, kernel) - totals[f] * shift;
      double next =
          Solver.coordinateMinimum(
              old,
              product * scaling.inverseScale[f] * perWeight,
              curvatures[f],
              l1 * penalties[f],
              l2 * penalties[f]);
      if (next != old) {
        set(f, next);
        double change = curvatures[f] * (next - old) * (next - old);
        largest = change > largest ? change : largest;
      }
    }
    return largest;
  }

  @Override
  public void set(int feature, double value) {
    double factor = (coefficients[feature] - value) * scaling.inverseScale[feature];
    sorted.addWeighted(residual, factor, feature, expansion.variance);
    shift += factor * totals[feature] * perTotalWeight();
    coefficients[feature] = value;
  }

  /** The linear predictor, which keeps its meaning from one expansion to the next. */
  @Override
  public double[] sums() {
    return expansion.linearOf(shifted());
  }

  @Override
  public void restore(double[] sums) {
    expansion.setResidual(sums, residual);
    shift = 0;
  }

  @Override
  public double loss() {
    return expansion.changeInLoss(shifted());
  }

  /** The true residual, which the stored one is until the next step. */
  double[] shifted() {
    if (shift != 0) {
      Vectors.add(residual, -shift, expansion.weighted, 0, residual.length);
      shift = 0;
    }
    return residual;
  }
}
