package io.github.crossestimation.lasso;

import io.github.crossestimation.run.Workers;
import org.jspecify.annotations.Nullable;

/**
 * One least-squares problem as solvers see it: a Gram matrix G and correlations c on the scale of
 * {@link Scaling}, with loss {@code b'Gb / 2 - c'b}. Used by one thread at a time.
 */
class TrainingSet {
  final Scaling scaling;
  final Workers workers;
  private final FoldedRegression.Products products;
  private final double[][] byArm;

  TrainingSet(Scaling scaling, FoldedRegression.Products products, Workers workers) {
    this.scaling = scaling;
    this.products = products;
    this.workers = workers;
    byArm = new double[scaling.terms.arms()][scaling.columns + 1];
  }

  /** G b. */
  final double[] multiply(Coefficients b) {
    return productsWithFeatures(scaling.terms.byArm(scaling.unscaled(b)));
  }

  /** c - G b. */
  final double[] gradient(Coefficients b) {
    return productsWithFeatures(residualOf(scaling.unscaled(b)));
  }

  /** c - G b, where an entry proven to be no larger than its penalty at {@code l1} may be rough. */
  double[] screenedGradient(Coefficients b, double l1) {
    return gradient(b);
  }

  /**
   * Sets {@code row[k]} to G's entry for {@code features[last]} and {@code features[k]}, up to
   * last.
   */
  void gramRow(int[] features, int last, double[] row) {
    multiplyByArm(unit(features[last]));
    for (int k = 0; k <= last; k++) {
      int column = scaling.terms.column(features[k]);
      double[] pattern = scaling.terms.patternOf(features[k]);
      double sum = 0;
      for (int arm = 0; arm < pattern.length; arm++) {
        sum += pattern[arm] * byArm[arm][column];
      }
      row[k] = sum * scaling.inverseScale[features[k]] / scaling.weight;
    }
  }

  /** The rows, for a solver that updates residuals; null where only moments are kept. */
  @Nullable RowTrainingSet rows() {
    return null;
  }

  /** The loss on the held-out fold of coefficients on the data's own scale. */
  final FoldedRegression.Loss heldOutLoss(Coefficients unscaled) {
    Combination residual = residualOf(unscaled);
    double weight = 0;
    double squares = 0;
    double fourthPowers = 0;
    for (int arm = 0; arm < byArm.length; arm++) {
      if (scaling.terms.covers(arm)) {
        FoldedRegression.Loss loss = products.heldOutLoss(residual, arm);
        weight += loss.weight();
        squares += loss.squares();
        fourthPowers += loss.fourthPowers();
      }
    }
    return new FoldedRegression.Loss(weight, squares, fourthPowers);
  }

  final Combination residualOf(Coefficients unscaled) {
    return scaling.terms.byArm(unscaled).residual(scaling.columns);
  }

  /** One scaled feature, as a combination of columns. */
  final Combination unit(int feature) {
    return scaling.terms.byArm(
        new Coefficients(new int[] {feature}, new double[] {scaling.inverseScale[feature]}));
  }

  private void multiplyByArm(Combination combination) {
    for (int arm = 0; arm < byArm.length; arm++) {
      if (scaling.terms.covers(arm)) {
        products.multiply(combination, arm, byArm[arm]);
      }
    }
  }

  private double[] productsWithFeatures(Combination combination) {
    multiplyByArm(combination);
    int patterns = scaling.terms.patterns();
    double[] result = new double[scaling.features];
    for (int s = 0; s < patterns; s++) {
      for (int arm = 0; arm < byArm.length; arm++) {
        double factor = scaling.terms.pattern(s)[arm] / (scaling.weight * scaling.outcomeScale);
        double[] ofArm = byArm[arm];
        for (int j = 0; factor != 0 && j < scaling.columns; j++) {
          result[j * patterns + s] += factor * ofArm[j];
        }
      }
    }
    for (int f = 0; f < result.length; f++) {
      result[f] *= scaling.inverseScale[f];
    }
    return result;
  }
}
