package io.github.crossestimation.trees;

/**
 * Finds a node's best split among the columns that it is shown: the one with the largest sum over
 * both sides of (weighted response)^2 / weight. Its histograms are all 0 between calls.
 */
final class SplitFinder {
  /** Below this many rows for each bin, a bit mask finds the occupied bins faster than a scan. */
  private static final int ROWS_PER_BIN_FOR_SCAN = 2;

  private final Sample sample;
  private final double prior;
  private final double leastWeight;

  /** A bin's weight and response side by side. */
  private final double[] histogram = new double[2 * BinEdges.MOST_BINS];

  private final long[] occupied = new long[BinEdges.MOST_BINS / Long.SIZE];
  private final LevelOrder levelOrder;
  private int from;
  private int to;
  private double weight;
  private double response;

  int column;
  double score;
  double leftWeight;
  double leftResponse;
  private int lastLeftBin;
  private int firstRightBin;

  /** {@code prior} is added to each side's weight, which shrinks small sides toward 0. */
  SplitFinder(Bins bins, Sample sample, double prior, double leastWeight) {
    this.sample = sample;
    this.prior = prior;
    this.leastWeight = leastWeight;
    levelOrder = new LevelOrder(bins.mostLevels);
  }

  /** Begins a node. A split must beat {@code scoreToBeat}; until one does, the column is -1. */
  void begin(int first, int end, double nodeWeight, double nodeResponse, double scoreToBeat) {
    from = first;
    to = end;
    weight = nodeWeight;
    response = nodeResponse;
    score = scoreToBeat;
    column = -1;
  }

  void consider(int index, BinnedColumn candidate) {
    if (candidate instanceof BinnedColumn.Bytes bytes) {
      int bins = bytes.edges().count();
      if (to - from >= ROWS_PER_BIN_FOR_SCAN * bins) {
        fill(bytes.bins());
        markAll(bins);
      } else {
        fillAndMark(bytes.bins());
      }
      scan(index);
    } else if (candidate instanceof BinnedColumn.Scattered scattered) {
      fillAndMark(scattered);
      scan(index);
    } else {
      scanLevels(index, (BinnedColumn.Levels) candidate);
    }
  }

  /** For a numeric split, the last bin that goes left. */
  int threshold(BinnedColumn.Ordered chosen) {
    return chosen.edges().splitBetween(lastLeftBin, firstRightBin);
  }

  /**
   * For a categorical split, 1 for each level that goes left. Unseen levels join the heavier side.
   */
  byte[] leftLevels(BinnedColumn.Levels chosen) {
    levelOrder.sort(chosen, sample, from, to, prior);
    return levelOrder.sides(chosen.count(), lastLeftBin, leftWeight >= weight - leftWeight);
  }

  private void fill(byte[] bins) {
    int[] rows = sample.rows;
    double[] weights = sample.weights;
    double[] responses = sample.responses;
    double[] sums = histogram;
    for (int k = from; k < to; k++) {
      int at = 2 * (bins[rows[k]] & 0xff);
      sums[at] += weights[k];
      sums[at + 1] += responses[k];
    }
  }

  private void markAll(int bins) {
    for (int word = 0; word * Long.SIZE < bins; word++) {
      long mask = 0;
      for (int bin = word * Long.SIZE; bin < Math.min(bins, (word + 1) * Long.SIZE); bin++) {
        mask |= (-Double.doubleToRawLongBits(histogram[2 * bin]) >>> 63) << bin;
      }
      occupied[word] = mask;
    }
  }

  private void fillAndMark(byte[] bins) {
    int[] rows = sample.rows;
    double[] weights = sample.weights;
    double[] responses = sample.responses;
    for (int k = from; k < to; k++) {
      add(bins[rows[k]] & 0xff, weights[k], responses[k]);
    }
  }

  private void fillAndMark(BinnedColumn.Scattered candidate) {
    int[] stored = candidate.rows();
    if (16 * (to - from) < stored.length) {
      for (int k = from; k < to; k++) {
        add(candidate.binOfRow(sample.rows[k]), sample.weights[k], sample.responses[k]);
      }
      return;
    }
    double zeroWeight = weight;
    double zeroResponse = response;
    for (int s = 0; s < stored.length; s++) {
      int k = sample.placeOfRow[stored[s]];
      if (k >= from && k < to) {
        add(candidate.bins()[s] & 0xff, sample.weights[k], sample.responses[k]);
        zeroWeight -= sample.weights[k];
        zeroResponse -= sample.responses[k];
      }
    }
    if (zeroWeight > 0) {
      add(candidate.zeroBin(), zeroWeight, zeroResponse);
    }
  }

  private void add(int bin, double addedWeight, double addedResponse) {
    histogram[2 * bin] += addedWeight;
    histogram[2 * bin + 1] += addedResponse;
    occupied[bin >> 6] |= 1L << bin;
  }

  /** Tries a cut before each occupied bin, and clears the histogram on the way. */
  private void scan(int index) {
    double[] sums = histogram;
    double weightBelow = 0;
    double responseBelow = 0;
    int previous = -1;
    for (int word = 0; word < occupied.length; word++) {
      for (long mask = occupied[word]; mask != 0; mask &= mask - 1) {
        int bin = (word * Long.SIZE + Long.numberOfTrailingZeros(mask)) & 0xff;
        tryCut(index, weightBelow, responseBelow, previous, bin);
        weightBelow += sums[2 * bin];
        responseBelow += sums[2 * bin + 1];
        sums[2 * bin] = 0;
        sums[2 * bin + 1] = 0;
        previous = bin;
      }
      occupied[word] = 0;
    }
  }

  /** For squared error the best subset of levels is a cut in the order of their means. */
  private void scanLevels(int index, BinnedColumn.Levels candidate) {
    int present = levelOrder.sort(candidate, sample, from, to, prior);
    double weightBelow = 0;
    double responseBelow = 0;
    for (int rank = 0; rank < present; rank++) {
      tryCut(index, weightBelow, responseBelow, rank - 1, rank);
      weightBelow += levelOrder.weight(rank);
      responseBelow += levelOrder.response(rank);
    }
  }

  private void tryCut(
      int index, double weightBelow, double responseBelow, int lastBelow, int firstAbove) {
    double left = weightBelow + prior;
    double right = weight - weightBelow + prior;
    double responseAbove = response - responseBelow;
    double numerator = responseBelow * responseBelow * right + responseAbove * responseAbove * left;
    // Multiplying out keeps the division off the usual path; dividing after keeps ties exact.
    if (numerator > score * (left * right)
        && lastBelow >= 0
        && Math.min(weightBelow, weight - weightBelow) >= leastWeight) {
      double cutScore = numerator / (left * right);
      if (cutScore > score * (1 + 1e-12)) {
        score = cutScore;
        column = index;
        leftWeight = weightBelow;
        leftResponse = responseBelow;
        lastLeftBin = lastBelow;
        firstRightBin = firstAbove;
      }
    }
  }
}
