package io.github.crossestimation.trees;

import io.github.crossestimation.data.Column;
import java.util.Arrays;

/**
 * Cuts a numeric column into at most 256 bins, from its values alone. With few distinct values each
 * has a bin. Otherwise most cuts are at quantiles, and the rest go to wide gaps and to the extreme
 * ranks, so that skewed and mostly-zero columns keep their tails.
 *
 * @param largest each bin's largest value
 * @param centres the middle of each bin's range
 */
record BinEdges(double[] largest, double[] centres) {
  static final int MOST_BINS = 256;
  private static final int FEWEST_BINS = 64;

  /** Finer cuts cost time, and no leaf is small enough to gain from them. */
  private static final int ROWS_PER_BIN = 16;

  private static final double QUANTILE_SHARE = 0.76;
  private static final double GAP_SHARE = 0.12;
  private static final double TAIL_SHARE = 0.12;

  static BinEdges of(Column.Numeric column) {
    int zeros = column.length() - column.values().length;
    double[] sorted = Arrays.copyOf(column.values(), column.values().length + (zeros > 0 ? 1 : 0));
    Arrays.sort(sorted);
    double[] counts = new double[sorted.length];
    int distinct = 0;
    for (double value : sorted) {
      if (distinct == 0 || value != sorted[distinct - 1]) {
        counts[distinct] = value == 0 && zeros > 0 ? zeros - 1 : 0;
        sorted[distinct++] = value;
      }
      counts[distinct - 1]++;
    }
    double[] values = Arrays.copyOf(sorted, distinct);
    int bins = Math.max(FEWEST_BINS, Math.min(MOST_BINS, column.length() / ROWS_PER_BIN));
    return distinct <= MOST_BINS ? new BinEdges(values, values) : cut(values, counts, bins);
  }

  /** Gives each gap between neighbours a score, the scores adding to 1, and cuts at equal steps. */
  private static BinEdges cut(double[] values, double[] counts, int wanted) {
    int gaps = values.length - 1;
    // A very common value needs one bin, not a share of them.
    double mostCounted = 4.0 * values.length / wanted;
    double mass = 0;
    double tailMass = 0;
    for (int k = 0; k < gaps; k++) {
      mass += Math.min(counts[k], mostCounted) + Math.min(counts[k + 1], mostCounted);
      tailMass += 1.0 / Math.min(k + 1, gaps - k);
    }
    double[] largest = new double[MOST_BINS];
    double[] centres = new double[MOST_BINS];
    int bins = 0;
    int first = 0;
    double score = 0;
    for (int k = 0; k <= gaps; k++) {
      int stepsBefore = (int) score;
      if (k < gaps) {
        score +=
            (wanted - 0.5)
                * (QUANTILE_SHARE
                        * (Math.min(counts[k], mostCounted) + Math.min(counts[k + 1], mostCounted))
                        / mass
                    + GAP_SHARE * (values[k + 1] - values[k]) / (values[gaps] - values[0])
                    + TAIL_SHARE / Math.min(k + 1, gaps - k) / tailMass);
      }
      if (k == gaps || (int) score > stepsBefore) {
        largest[bins] = values[k];
        centres[bins++] = (values[first] + values[k]) / 2;
        first = k + 1;
      }
    }
    return new BinEdges(Arrays.copyOf(largest, bins), Arrays.copyOf(centres, bins));
  }

  int count() {
    return largest.length;
  }

  int binOf(double value) {
    int low = 0;
    for (int length = largest.length; length > 1; length -= length / 2) {
      low += largest[low + length / 2 - 1] < value ? length / 2 : 0;
    }
    return low;
  }

  /** The last bin on the left of a split halfway between two occupied bins. */
  int splitBetween(int left, int right) {
    // Just past halfway, so that a bin exactly there goes left whatever the column's units.
    double halfway = centres[left] + (centres[right] - centres[left]) * 0.500001;
    int found = Arrays.binarySearch(centres, left, right, halfway);
    return found >= 0 ? found : -found - 2;
  }
}
