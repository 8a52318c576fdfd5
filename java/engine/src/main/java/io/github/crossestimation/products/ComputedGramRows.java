package io.github.crossestimation.products;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;

/** Computes a working set's Gram matrix from the stored columns, which all the folds share. */
final class ComputedGramRows implements GramRows {
  /** The features that are written out at once hold no more values than this. */
  private static final int MOST_VALUES = 1 << 20;

  private final RowProducts products;
  private final Scaling scaling;
  private int[] features = new int[64];
  private int size;

  ComputedGramRows(RowProducts products, Scaling scaling) {
    this.products = products;
    this.scaling = scaling;
  }

  @Override
  public void add(int feature) {
    if (size == features.length) {
      features = Arrays.copyOf(features, 2 * size);
    }
    features[size++] = feature;
  }

  @Override
  public void fill(int[] slots, double[][] rows, Workers workers) {
    int[] columns = new int[size];
    for (int k = 0; k < size; k++) {
      columns[k] = scaling.terms.column(features[k]);
    }
    int batch = Math.max(2, MOST_VALUES / Math.max(size, products.sorted.parts.rows()));
    for (int first = 0; first < slots.length; first += batch) {
      double[][] vectors = new double[Math.min(batch, slots.length - first)][];
      for (int w = 0; w < vectors.length; w++) {
        vectors[w] = valuesOf(features[slots[first + w]]);
      }
      for (int arm = 0; arm < scaling.terms.arms(); arm++) {
        if (scaling.terms.covers(arm)) {
          double[] factors = factorsIn(arm);
          double[][] dots = products.sorted.dots(columns, vectors, arm, workers);
          for (int w = 0; w < vectors.length; w++) {
            Vectors.addProducts(rows[first + w], factors, dots[w]);
          }
        }
      }
    }
  }

  /** A row that is needed again costs a pass over all the working columns. */
  @Override
  public int mostWorthKeeping() {
    return 1500;
  }

  /** A scaled feature on the training rows, and 0 on the others. */
  private double[] valuesOf(int feature) {
    Coefficients alone =
        new Coefficients(new int[] {feature}, new double[] {scaling.inverseScale[feature]});
    return products.evaluate(scaling.terms.byArm(alone)).clone();
  }

  /** By slot: what turns a product with its column into a mean product with its feature. */
  private double[] factorsIn(int arm) {
    double[] factors = new double[size];
    for (int k = 0; k < size; k++) {
      factors[k] =
          scaling.terms.patternOf(features[k])[arm]
              * scaling.inverseScale[features[k]]
              / scaling.weight;
    }
    return factors;
  }
}
