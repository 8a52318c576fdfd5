package io.github.crossestimation.trees;

/**
 * Finds a node's best split among the columns that it is shown. With weight w and response r on the
 * left, of W and R in all, a split lowers the squared error by (r - w R / W)^2 W / (w (W - w)).
 */
final class SplitFinder {
  /** Gains this close are ties, which go to the column shown first whatever the rounding. */
  private static final double TIE = 1 + 1e-9;

  private final Bins bins;
  private final Sample sample;
  private final double prior;
  private final double leastWeight;
  private final Histogram histogram;
  private final LevelOrder levelOrder;
  private int from;
  private int to;
  private double weight;
  private double response;

  private double mean;
  private double margin;

  /** Just above the best gain so far, over the node's weight. */
  private double toBeat;

  int column;
  double leftWeight;
  double leftResponse;
  private int lastLeftBin;
  private int firstRightBin;

  /** {@code prior} is added to each level's weight, so that rare levels rank near the middle. */
  SplitFinder(Bins bins, Sample sample, double prior, double leastWeight) {
    this.bins = bins;
    this.sample = sample;
    this.prior = prior;
    this.leastWeight = Math.max(leastWeight, Double.MIN_NORMAL);
    histogram = new Histogram(sample);
    levelOrder = new LevelOrder(bins.mostLevels);
  }

  /** Begins a node. Until a split gains something, the column is -1. */
  void begin(int first, int end, double nodeWeight, double nodeResponse) {
    from = first;
    to = end;
    weight = nodeWeight;
    response = nodeResponse;
    mean = response / weight;
    // This also keeps rounding from splitting a node whose responses are all equal.
    margin = 1e-20 * response * response;
    toBeat = 0;
    column = -1;
  }

  void consider(int index) {
    byte[] bytes = bins.bytes[index];
    int binCount = bins.binCounts[index];
    if (bytes.length == 0) {
      considerOther(index);
    } else if (2 * (to - from) < binCount) {
      histogram.fillAndMark(bytes, from, to);
      scanMarked(index);
    } else {
      histogram.fill(bytes, from, to);
      scanAll(index, histogram.sums, binCount);
    }
  }

  private void considerOther(int index) {
    if (bins.columns[index] instanceof BinnedColumn.Scattered scattered) {
      histogram.fill(scattered, from, to, weight, response);
      scanAll(index, histogram.sums, scattered.edges().count());
    } else {
      int present =
          levelOrder.sort((BinnedColumn.Levels) bins.columns[index], sample, from, to, prior);
      scanAll(index, levelOrder.rankedSums, present);
    }
  }

  /** The fall in squared error that the best split brings. */
  double gain() {
    return toBeat / TIE * weight;
  }

  /** For a numeric split, the last bin that goes left. */
  int threshold(BinnedColumn.Ordered chosen) {
    return chosen.edges().splitBetween(lastLeftBin, firstRightBin);
  }

  /**
   * For a categorical split, 1 for each level that goes left. Unseen levels join the heavier side.
   */
  byte[] leftLevels(BinnedColumn.Levels chosen) {
    int present = levelOrder.sort(chosen, sample, from, to, prior);
    return levelOrder.sides(
        chosen.count(), present, lastLeftBin, leftWeight >= weight - leftWeight);
  }

  /** Tries a cut after each bin, clearing the sums on the way. */
  private void scanAll(int index, double[] sums, int binCount) {
    double weightBelow = 0;
    double responseBelow = 0;
    for (int bin = 0; bin < binCount; bin++) {
      weightBelow += sums[2 * bin];
      responseBelow += sums[2 * bin + 1];
      sums[2 * bin] = 0;
      sums[2 * bin + 1] = 0;
      if (isBetter(weightBelow, responseBelow)) {
        accept(index, sums, bin, weightBelow, responseBelow);
      }
    }
  }

  private void scanMarked(int index) {
    double[] sums = histogram.sums;
    long[] occupied = histogram.occupied;
    double weightBelow = 0;
    double responseBelow = 0;
    for (int word = 0; word < occupied.length; word++) {
      for (long bits = occupied[word]; bits != 0; bits &= bits - 1) {
        int bin = (word * Long.SIZE + Long.numberOfTrailingZeros(bits)) & Histogram.BIN_MASK;
        weightBelow += sums[2 * bin];
        responseBelow += sums[2 * bin + 1];
        sums[2 * bin] = 0;
        sums[2 * bin + 1] = 0;
        if (isBetter(weightBelow, responseBelow)) {
          accept(index, sums, bin, weightBelow, responseBelow);
        }
      }
      occupied[word] = 0;
    }
  }

  /** Multiplied out, to keep a division off the usual path. The margin rules out an empty side. */
  private boolean isBetter(double weightBelow, double responseBelow) {
    double excess = responseBelow - weightBelow * mean;
    return excess * excess > toBeat * (weightBelow * (weight - weightBelow)) + margin;
  }

  private void accept(int index, double[] sums, int bin, double weightBelow, double responseBelow) {
    if (weightBelow >= leastWeight && weight - weightBelow >= leastWeight) {
      double excess = responseBelow - weightBelow * mean;
      toBeat = TIE * excess * excess / (weightBelow * (weight - weightBelow));
      column = index;
      leftWeight = weightBelow;
      leftResponse = responseBelow;
      lastLeftBin = bin;
      firstRightBin = bin + 1;
      while (sums[2 * firstRightBin] == 0) {
        firstRightBin++;
      }
    }
  }
}
