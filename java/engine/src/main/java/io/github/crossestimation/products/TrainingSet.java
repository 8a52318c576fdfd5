package io.github.crossestimation.products;

import io.github.crossestimation.run.Workers;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One least-squares problem as solvers see it: a Gram matrix G and correlations c on the scale of
 * {@link Scaling}, with loss {@code b'Gb / 2 - c'b}. Used by one thread at a time.
 */
public class TrainingSet {
  public final Scaling scaling;
  public final Workers workers;
  private final FoldedRegression.Products products;
  private final double[] byColumn;

  TrainingSet(Scaling scaling, FoldedRegression.Products products, Workers workers) {
    this.scaling = scaling;
    this.products = products;
    this.workers = workers;
    byColumn = new double[scaling.arms[0].means().length];
  }

  /** G b. */
  public final double[] multiply(Coefficients b) {
    return productsWithFeatures(scaling.terms.byArm(scaling.unscaled(b)));
  }

  /** c - G b. */
  public final double[] gradient(Coefficients b) {
    return productsWithFeatures(residualOf(scaling.unscaled(b)));
  }

  /**
   * c - G b, where the entries of the members, and those proven to be no larger than their penalty
   * at {@code l1}, may be rough. The array may be reused by later calls.
   */
  public double[] screenedGradient(Coefficients b, double l1, BitSet members) {
    return gradient(b);
  }

  /** The work of a column's product with a vector, in the multiplications of a dense one. */
  public double columnWork() {
    return (double) scaling.rows;
  }

  public final boolean isDense() {
    return columnWork() >= scaling.rows;
  }

  public final GramRows gramRows() {
    return products.gramRows();
  }

  /** The rows, for a solver that updates residuals; null where only moments are kept. */
  public @Nullable RowTrainingSet rows() {
    return null;
  }

  /** The loss on the held-out fold of coefficients on the data's own scale. */
  public final FoldedRegression.Loss heldOutLoss(Coefficients unscaled) {
    Combination residual = residualOf(unscaled);
    double weight = 0;
    double squares = 0;
    double fourthPowers = 0;
    for (int arm = 0; arm < scaling.terms.arms(); arm++) {
      if (scaling.terms.covers(arm)) {
        FoldedRegression.Loss loss = products.heldOutLoss(residual, arm);
        weight += loss.weight();
        squares += loss.sum();
        fourthPowers += loss.sumOfSquares();
      }
    }
    return new FoldedRegression.Loss(weight, squares, fourthPowers);
  }

  final Combination residualOf(Coefficients unscaled) {
    return scaling.terms.byArm(unscaled).residual(scaling.outcomeColumn);
  }

  private double[] productsWithFeatures(Combination combination) {
    double[] result = new double[scaling.features];
    for (int arm = 0; arm < scaling.terms.arms(); arm++) {
      if (scaling.terms.covers(arm)) {
        products.multiply(combination, arm, byColumn);
        scaling.addByFeature(result, byColumn, arm, 0, scaling.columns, 1 / scaling.outcomeScale);
      }
    }
    return result;
  }
}
