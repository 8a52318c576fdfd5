package io.github.crossestimation.solvers;

import io.github.crossestimation.products.Coefficients;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The part of {@link Coordinates} that solvers on rows share. A member's index is its feature, and
 * they are listed in ascending order, which is the order of their columns in memory.
 */
abstract class Members implements Coordinates {
  final double[] coefficients;
  final double[] penalties;
  private int[] indices = new int[0];
  private final BitSet members = new BitSet();

  Members(Coefficients start, double[] penalties) {
    this.penalties = penalties;
    coefficients = start.toArray(penalties.length);
    join(start.features());
  }

  @Override
  public final BitSet members() {
    return members;
  }

  @Override
  public final int[] admit(int[] features) {
    if (features.length > 0) {
      join(features);
    }
    return features;
  }

  private void join(int[] features) {
    for (int feature : features) {
      members.set(feature);
    }
    indices = new int[members.cardinality()];
    for (int k = 0, f = members.nextSetBit(0); f >= 0; f = members.nextSetBit(f + 1)) {
      indices[k++] = f;
    }
  }

  /** Keeps only the features of a solution. The others must still be at 0. */
  final void dismissIdle(Coefficients solution) {
    members.clear();
    join(solution.features());
  }

  @Override
  public final int[] indices() {
    return indices;
  }

  @Override
  public final double[] coefficients() {
    return coefficients;
  }

  @Override
  public final double[] penalties() {
    return penalties;
  }

  @Override
  public final Coefficients solution() {
    int[] features = new int[indices.length];
    double[] values = new double[indices.length];
    int count = 0;
    for (int f : indices) {
      features[count] = f;
      values[count] = coefficients[f];
      count += coefficients[f] != 0 ? 1 : 0;
    }
    return new Coefficients(Arrays.copyOf(features, count), Arrays.copyOf(values, count));
  }
}
