package io.github.crossestimation.features;

import io.github.crossestimation.data.Column;
import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/** The observed values of a column in ascending order. A sparse column's zeros are only counted. */
final class SortedValues {
  private final double[] stored;
  private final int zeros;
  private final int negatives;

  SortedValues(Column.Numeric column) {
    double[] sorted = column.values().clone();
    Arrays.sort(sorted);
    int observed = sorted.length;
    while (observed > 0 && Double.isNaN(sorted[observed - 1])) {
      observed--;
    }
    stored = observed == sorted.length ? sorted : Arrays.copyOf(sorted, observed);
    zeros = column.length() - sorted.length;
    negatives = storedBelow(0);
  }

  private int count() {
    return stored.length + zeros;
  }

  /** The value at a rank from 0. */
  private double at(int rank) {
    return rank < negatives ? stored[rank] : rank < negatives + zeros ? 0 : stored[rank - zeros];
  }

  double quantile(double share) {
    double rank = share * (count() - 1);
    double below = at((int) rank);
    return below + (rank - (int) rank) * (at((int) Math.ceil(rank)) - below);
  }

  /** The normal quantile of a value's rank, with ties at the middle of theirs. */
  double normalScore(double value) {
    double rank = (countBelow(value) + countUpTo(value) + 1) / 2.0;
    return Math.sqrt(2) * Erf.erfInv(2 * rank / (count() + 1) - 1);
  }

  private int countBelow(double value) {
    return storedBelow(value) + (value > 0 ? zeros : 0);
  }

  private int countUpTo(double value) {
    return countBelow(Math.nextUp(value));
  }

  /** The distances from a centre of the values that differ from it, in ascending order. */
  double[] distancesFrom(double centre) {
    int below = countBelow(centre) - 1;
    int above = countUpTo(centre);
    double[] distances = new double[below + 1 + count() - above];
    for (int k = 0; k < distances.length; k++) {
      boolean down = above == count() || (below >= 0 && centre - at(below) <= at(above) - centre);
      distances[k] = down ? centre - at(below--) : at(above++) - centre;
    }
    return distances;
  }

  /** With two values or fewer, every monotone transformation is a change of units. */
  boolean hasThreeValues() {
    return count() > 0 && countUpTo(at(0)) < countBelow(at(count() - 1));
  }

  private int storedBelow(double value) {
    int low = 0;
    int high = stored.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (stored[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
