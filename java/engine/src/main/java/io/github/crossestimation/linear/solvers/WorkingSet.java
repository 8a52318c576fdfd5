package io.github.crossestimation.linear.solvers;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.linear.products.Coefficients;
import io.github.crossestimation.linear.products.GramRows;
import io.github.crossestimation.linear.products.TrainingSet;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The features that a path has had reason to look at, with their Gram matrix and state. Each has a
 * slot, in order of arrival, and the arrays here are indexed by slot.
 */
final class WorkingSet {
  private final TrainingSet training;
  private final GramRows gramRows;
  private final double[] correlations;
  private final BitSet members = new BitSet();
  private final int[] slotOfFeature;

  int size;
  int[] features = new int[0];
  double[][] gram = new double[0][];
  double[] coefficient = new double[0];
  double[] gradient = new double[0];
  double[] correlation = new double[0];
  double[] penalty = new double[0];

  WorkingSet(TrainingSet training, double[] correlations) {
    this.training = training;
    this.correlations = correlations;
    gramRows = training.gramRows();
    slotOfFeature = new int[correlations.length];
  }

  boolean contains(int feature) {
    return members.get(feature);
  }

  /** Adds the first {@code count} features, with coefficients of 0. */
  void admit(int[] arrivals, int count) {
    if (count == 0) {
      return;
    }
    makeRoom(size + count);
    int first = size;
    for (int k = 0; k < count; k++) {
      int feature = arrivals[k];
      members.set(feature);
      slotOfFeature[feature] = size;
      features[size] = feature;
      correlation[size] = correlations[feature];
      penalty[size] = training.scaling.penalty[feature];
      gram[size++] = new double[features.length];
    }
    gramRows.extend(features, first, size, gram, training.workers);
    for (int slot = first; slot < size; slot++) {
      gradient[slot] = correlation[slot] - Vectors.dot(gram[slot], coefficient, 0, first);
    }
    for (int slot = 0; slot < size; slot++) {
      double[] row = gram[slot];
      for (int later = Math.max(first, slot + 1); later < size; later++) {
        row[later] = gram[later][slot];
      }
    }
  }

  /** Changes one coefficient, keeping the gradient current. */
  void set(int slot, double value) {
    Vectors.add(gradient, coefficient[slot] - value, gram[slot], 0, size);
    coefficient[slot] = value;
  }

  /** Recomputes the gradient after the coefficients have been changed directly. */
  void refreshGradient() {
    int[] active = new int[size];
    double[] negated = new double[size];
    int count = 0;
    for (int slot = 0; slot < size; slot++) {
      if (coefficient[slot] != 0) {
        active[count] = slot;
        negated[count++] = -coefficient[slot];
      }
    }
    System.arraycopy(correlation, 0, gradient, 0, size);
    Vectors.addCombination(gradient, negated, gram, active, count, 0, size);
  }

  Coefficients solution() {
    int[] nonZero = new int[size];
    double[] values = new double[size];
    int count = 0;
    for (int feature = members.nextSetBit(0);
        feature >= 0;
        feature = members.nextSetBit(feature + 1)) {
      if (coefficient[slotOfFeature[feature]] != 0) {
        nonZero[count] = feature;
        values[count++] = coefficient[slotOfFeature[feature]];
      }
    }
    return new Coefficients(Arrays.copyOf(nonZero, count), Arrays.copyOf(values, count));
  }

  private void makeRoom(int needed) {
    if (needed <= features.length) {
      return;
    }
    int capacity = GramRows.roomFor(needed, correlations.length);
    features = Arrays.copyOf(features, capacity);
    gram = Arrays.copyOf(gram, capacity);
    for (int slot = 0; slot < size; slot++) {
      gram[slot] = Arrays.copyOf(gram[slot], capacity);
    }
    coefficient = Arrays.copyOf(coefficient, capacity);
    gradient = Arrays.copyOf(gradient, capacity);
    correlation = Arrays.copyOf(correlation, capacity);
    penalty = Arrays.copyOf(penalty, capacity);
  }
}
