package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.SquareRoot;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;

/**
 * A piece of the joint means' covariance, held as deviations whose products add up to it. Unlike a
 * matrix for each piece, that stays small however many arms there are.
 *
 * @param byEntry for each joint mean a value for each slot, or none if it has no part in this
 */
record VarianceComponent(int slots, double[][] byEntry, SamplingUnits units) {
  /** The deviations of a function of the means. */
  double[] along(Gradient gradient) {
    double[] sums = new double[slots];
    for (int k = 0; k < gradient.entries().length; k++) {
      double[] deviations = byEntry[gradient.entries()[k]];
      Vectors.add(sums, gradient.slopes()[k], deviations, 0, deviations.length);
    }
    return sums;
  }

  VarianceComponent scaled(double[] factorOfEntry) {
    double[][] scaled = new double[byEntry.length][];
    for (int entry = 0; entry < scaled.length; entry++) {
      scaled[entry] = byEntry[entry].length == 0 ? byEntry[entry] : byEntry[entry].clone();
      Vectors.scale(scaled[entry], factorOfEntry[entry]);
    }
    return new VarianceComponent(slots, scaled, units);
  }

  /** Gives every entry the deviations of its column's control. */
  VarianceComponent sharing(Keys keys) {
    double[][] shared = new double[byEntry.length][];
    Arrays.setAll(shared, entry -> byEntry[keys.entry(keys.key(entry).column(), 0)]);
    return new VarianceComponent(slots, shared, units.ofCommonError());
  }

  /** A component with this covariance, in no more slots than it has entries. */
  VarianceComponent compact() {
    int[] entries = entries();
    if (slots <= entries.length) {
      return this;
    }
    double[][] products = new double[entries.length][entries.length];
    for (int s = 0; s < entries.length; s++) {
      Vectors.dots(byEntry, entries, s + 1, byEntry[entries[s]], 0, slots, products[s]);
    }
    Vectors.mirror(products);
    double[][] root = SquareRoot.of(products);
    double[][] shorter = byEntry.clone();
    for (int s = 0; s < entries.length; s++) {
      shorter[entries[s]] = root[s];
    }
    return new VarianceComponent(entries.length, shorter, SamplingUnits.NONE);
  }

  /** Adds this to the lower triangle of the covariance. */
  void addTo(double[][] lower) {
    int[] entries = entries();
    double[] products = new double[entries.length];
    for (int s = 0; s < entries.length; s++) {

      Vectors.dots(byEntry, entries, s + 1, byEntry[entries[s]], 0, slots, products);
      for (int t = 0; t <= s; t++) {
        lower[entries[s]][entries[t]] += products[t];
      }
    }
  }

  /** The entries that have a part in this component. */
  int[] entries() {
    int[] entries = new int[byEntry.length];
    int count = 0;
    for (int entry = 0; entry < entries.length; entry++) {
      if (byEntry[entry].length > 0) {
        entries[count++] = entry;
      }
    }
    return Arrays.copyOf(entries, count);
  }
}
