package io.github.crossestimation.trees;

/** A node's weight and response in each bin of one column. Whoever reads them must clear them. */
final class Histogram {
  static final int BIN_MASK = BinEdges.MOST_BINS - 1;

  /** A bin's weight and response side by side. */
  final double[] sums = new double[2 * BinEdges.MOST_BINS];

  /**
   * A bit for each occupied bin, so that a small node's cost is in its rows and not in the bins.
   */
  final long[] occupied = new long[BinEdges.MOST_BINS / Long.SIZE];

  private final Sample sample;

  Histogram(Sample sample) {
    this.sample = sample;
  }

  void fill(byte[] bins, int from, int to) {
    int[] rows = sample.rows;
    double[] weights = sample.weights;
    double[] responses = sample.responses;
    double[] totals = sums;
    for (int k = from; k < to; k++) {
      int at = 2 * (bins[rows[k]] & BIN_MASK);
      totals[at] += weights[k];
      totals[at + 1] += responses[k];
    }
  }

  void fillAndMark(byte[] bins, int from, int to) {
    int[] rows = sample.rows;
    double[] weights = sample.weights;
    double[] responses = sample.responses;
    double[] totals = sums;
    long[] words = occupied;
    for (int k = from; k < to; k++) {
      int bin = bins[rows[k]] & BIN_MASK;
      totals[2 * bin] += weights[k];
      totals[2 * bin + 1] += responses[k];
      words[bin >> 6] |= 1L << bin;
    }
  }

  /** A sparse column's bin of 0 gets what the others leave of the node's totals. */
  void fill(BinnedColumn.Scattered column, int from, int to, double weight, double response) {
    int[] stored = column.rows();
    int zero = 2 * column.zeroBin();
    sums[zero] = weight;
    sums[zero + 1] = response;
    boolean byRow = 16 * (to - from) < stored.length;
    for (int step = 0; step < (byRow ? to - from : stored.length); step++) {
      int k = byRow ? from + step : sample.placeOfRow[stored[step]];
      if (k >= from && k < to) {
        int at = 2 * (byRow ? column.binOfRow(sample.rows[k]) : column.bins()[step] & BIN_MASK);
        sums[zero] -= sample.weights[k];
        sums[zero + 1] -= sample.responses[k];
        sums[at] += sample.weights[k];
        sums[at + 1] += sample.responses[k];
      }
    }
  }
}
