package io.github.crossestimation.products;

import java.util.Arrays;

/**
 * The non-zero coefficients of a fit.
 *
 * @param features ascending, numbered as {@link Terms} says
 */
public record Coefficients(int[] features, double[] values) {
  public static final Coefficients ZERO = new Coefficients(new int[0], new double[0]);

  public static Coefficients nonZeroOf(double[] all) {
    int count = 0;
    for (double value : all) {
      count += value != 0 ? 1 : 0;
    }
    int[] features = new int[count];
    double[] values = new double[count];
    count = 0;
    for (int f = 0; f < all.length; f++) {
      if (all[f] != 0) {
        features[count] = f;
        values[count++] = all[f];
      }
    }
    return new Coefficients(features, values);
  }

  public int size() {
    return features.length;
  }

  public double[] toArray(int length) {
    double[] all = new double[length];
    for (int k = 0; k < size(); k++) {
      all[features[k]] = values[k];
    }
    return all;
  }

  /** The point a given share of the way from these coefficients to the others. */
  public Coefficients toward(Coefficients other, double share) {
    if (share == 0 || share == 1) {
      return share == 0 ? this : other;
    }
    int[] union = new int[size() + other.size()];
    double[] blend = new double[union.length];
    int count = 0;
    int mine = 0;
    int theirs = 0;
    while (mine < size() || theirs < other.size()) {
      int myNext = mine < size() ? features[mine] : Integer.MAX_VALUE;
      int theirNext = theirs < other.size() ? other.features[theirs] : Integer.MAX_VALUE;
      union[count] = Math.min(myNext, theirNext);
      blend[count++] =
          (myNext <= theirNext ? (1 - share) * values[mine++] : 0)
              + (theirNext <= myNext ? share * other.values[theirs++] : 0);
    }
    return new Coefficients(Arrays.copyOf(union, count), Arrays.copyOf(blend, count));
  }
}
