package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.GramRows;
import io.github.crossestimation.products.TrainingSet;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;

/**
 * The features that a path has had reason to look at, with their Gram matrix and state. Each has a
 * slot, in order of arrival, and the arrays here are indexed by slot.
 *
 * <p>A lasso's Newton steps read a feature's row of the Gram matrix only until it is in their
 * factor. Such rows can be released, and are computed again if the feature drops out.
 */
final class WorkingSet implements Coordinates {
  private static final double[] RELEASED = new double[0];

  private final TrainingSet training;
  private final GramRows gramRows;
  private final double[] correlations;
  private final BitSet members = new BitSet();
  private final int[] slotOfFeature;

  private final Deque<double[]> spareRows = new ArrayDeque<>();
  private double[][] gram = new double[0][];
  private boolean whole = true;

  private int[] allSlots = new int[0];

  int size;
  double[] diagonal = new double[0];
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

  /** Takes in the members of other coordinates, at their solution. */
  WorkingSet startingFrom(Coordinates other) {
    admit(other.members().stream().toArray());
    Coefficients start = other.solution();
    for (int k = 0; k < start.size(); k++) {
      coefficient[slotOfFeature[start.features()[k]]] = start.values()[k];
    }
    refreshGradient();
    return this;
  }

  @Override
  public BitSet members() {
    return members;
  }

  @Override
  public int[] indices() {
    if (allSlots.length != size) {
      allSlots = PlainArrays.indices(size);
    }
    return allSlots;
  }

  @Override
  public double[] coefficients() {
    return coefficient;
  }

  @Override
  public double[] penalties() {
    return penalty;
  }

  @Override
  public double[] sums() {
    return Arrays.copyOf(gradient, size);
  }

  /** Sums from before the set last grew are of no use. */
  @Override
  public void restore(double[] sums) {
    if (sums.length == size) {
      System.arraycopy(sums, 0, gradient, 0, size);
    } else {
      refreshGradient();
    }
  }

  @Override
  public double loss() {
    return -(Vectors.dot(coefficient, correlation, 0, size)
            + Vectors.dot(coefficient, gradient, 0, size))
        / 2;
  }

  @Override
  public double sweep(int[] order, double l1, double l2) {
    return sweep(order, l1, l2, false);
  }

  /** A sweep that only lets coefficients leave 0. */
  double sweepZeros(double l1, double l2) {
    return sweep(indices(), l1, l2, true);
  }

  private double sweep(int[] order, double l1, double l2, boolean onlyZeros) {
    double largest = 0;
    for (int slot : order) {
      double old = coefficient[slot];
      double bound = l1 * penalty[slot];
      if (old == 0 ? Math.abs(gradient[slot]) <= bound : onlyZeros) {
        continue;
      }
      double next =
          Solver.coordinateMinimum(old, gradient[slot], diagonal[slot], bound, l2 * penalty[slot]);
      if (next != old) {
        set(slot, next);
        largest = Math.max(largest, diagonal[slot] * (next - old) * (next - old));
      }
    }
    return largest;
  }

  @Override
  public int[] admit(int[] arrivals) {
    int count = arrivals.length;
    if (count == 0) {
      return arrivals;
    }
    makeRoom(size + count);
    int first = size;
    int[] slots = new int[count];
    for (int k = 0; k < count; k++) {
      int feature = arrivals[k];
      members.set(feature);
      slotOfFeature[feature] = size;
      correlation[size] = correlations[feature];
      penalty[size] = training.scaling.penalty[feature];
      gramRows.add(feature);
      slots[k] = size++;
    }
    compute(slots);
    for (int slot = first; slot < size; slot++) {
      diagonal[slot] = gram[slot][slot];
      gradient[slot] = correlation[slot] - Vectors.dot(gram[slot], coefficient, 0, first);
    }
    for (int slot = 0; slot < first; slot++) {
      if (gram[slot].length > 0) {
        extend(slot, first);
      }
    }
    return slots;
  }

  private void extend(int slot, int first) {
    double[] row = gram[slot];
    for (int later = first; later < size; later++) {
      row[later] = gram[later][slot];
    }
  }

  private void compute(int[] slots) {
    for (int slot : slots) {
      double[] spare = spareRows.poll();
      if (spare != null) {
        Arrays.fill(spare, 0, size, 0);
      }
      gram[slot] = spare != null ? spare : new double[coefficient.length];
    }
    gramRows.fill(slots, PlainArrays.pick(gram, slots), training.workers);
  }

  /** A slot's row of the Gram matrix. */
  double[] row(int slot) {
    if (gram[slot].length == 0) {
      compute(new int[] {slot});
    }
    return gram[slot];
  }

  /** Brings back any released rows among the first {@code count} slots, in one product. */
  private void hold(int[] slots, int count) {
    int[] missing = new int[count];
    int found = 0;
    for (int k = 0; k < count; k++) {
      if (gram[slots[k]].length == 0) {
        missing[found++] = slots[k];
      }
    }
    if (found > 0) {
      compute(Arrays.copyOf(missing, found));
    }
  }

  /** Lets go of the rows of the non-zero coefficients. */
  void releaseActiveRows() {
    for (int slot = 0; size > gramRows.mostWorthKeeping() && slot < size; slot++) {
      if (coefficient[slot] != 0 && gram[slot].length > 0) {
        spareRows.push(gram[slot]);
        gram[slot] = RELEASED;
        whole = false;
      }
    }
  }

  @Override
  public void set(int slot, double value) {
    Vectors.add(gradient, coefficient[slot] - value, row(slot), 0, size);
    coefficient[slot] = value;
  }

  /** Recomputes the gradient after the coefficients have been changed directly. */
  private void refreshGradient() {
    int[] active = new int[size];
    double[] negated = new double[size];
    int count = 0;
    for (int slot = 0; slot < size; slot++) {
      if (coefficient[slot] != 0) {
        active[count] = slot;
        negated[count++] = -coefficient[slot];
      }
    }
    hold(active, count);
    System.arraycopy(correlation, 0, gradient, 0, size);
    Vectors.addCombination(gradient, negated, gram, active, count, 0, size);
  }

  /**
   * Renews the gradient where the active coefficients are at their optimum, which tells their own.
   */
  void refreshGradientAtOptimum(double l1, double l2) {
    int[] outside = new int[size];
    int count = 0;
    for (int slot = 0; slot < size; slot++) {
      double value = coefficient[slot];
      if (value == 0) {
        outside[count++] = slot;
      } else {
        gradient[slot] = penalty[slot] * (Math.copySign(l1, value) + l2 * value);
      }
    }
    if (whole && 3 * count > size) {
      refreshGradient();
      return;
    }
    hold(outside, count);
    double[] fitted = new double[count];
    Vectors.dots(gram, outside, count, coefficient, 0, size, fitted);
    for (int k = 0; k < count; k++) {
      gradient[outside[k]] = correlation[outside[k]] - fitted[k];
    }
  }

  @Override
  public Coefficients solution() {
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
    if (needed <= coefficient.length) {
      return;
    }
    int capacity =
        Math.min(correlations.length, Math.max(64, needed + Math.min(needed, 400 + needed / 4)));
    spareRows.clear();
    diagonal = Arrays.copyOf(diagonal, capacity);
    gram = Arrays.copyOf(gram, capacity);
    for (int slot = 0; slot < size; slot++) {
      gram[slot] = gram[slot].length == 0 ? RELEASED : Arrays.copyOf(gram[slot], capacity);
    }
    coefficient = Arrays.copyOf(coefficient, capacity);
    gradient = Arrays.copyOf(gradient, capacity);
    correlation = Arrays.copyOf(correlation, capacity);
    penalty = Arrays.copyOf(penalty, capacity);
  }
}
