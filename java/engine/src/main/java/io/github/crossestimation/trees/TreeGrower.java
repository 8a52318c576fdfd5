package io.github.crossestimation.trees;

import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** Grows one tree at a time on a {@link Sample}, handing over each leaf and keeping nothing. */
final class TreeGrower {
  private static final int ROWS_BETWEEN_CANCEL_CHECKS = 2000;

  /**
   * How a tree grows.
   *
   * @param columnsPerSplit how many columns each node draws
   * @param largestLeaf a node of this many rows or fewer, counting copies, is not split
   * @param prior weight added to every leaf, shrinking it toward 0
   */
  record Shape(
      int columnsPerSplit, int largestLeaf, int depth, double prior, double leastLeafWeight) {}

  /** A node: its ranges of the sample's rows and of the others, and its totals. */
  record Node(
      int from, int to, int otherFrom, int otherTo, double weight, double response, int depth) {}

  interface Leaves {
    void accept(Node leaf, double value);
  }

  /** The fall in squared error that each column's splits have brought. */
  final double[] gains;

  private final Bins bins;
  private final Sample sample;
  private final Shape shape;
  private final SplitFinder finder;
  private final Partitioner partitioner;
  private final Workers workers;
  private final int[] columnOrder;
  private final Deque<Node> open = new ArrayDeque<>();

  TreeGrower(Bins bins, Sample sample, Shape shape, Workers workers) {
    this.bins = bins;
    this.sample = sample;
    this.shape = shape;
    this.workers = workers;
    finder = new SplitFinder(bins, sample, shape.prior(), shape.leastLeafWeight());
    partitioner = new Partitioner(bins, sample);
    columnOrder = new int[bins.width()];
    gains = new double[bins.width()];
  }

  void grow(Rng rng, Leaves leaves) {
    // Starting from the same order makes a tree depend on its own stream alone.
    Arrays.setAll(columnOrder, j -> j);
    double weight = 0;
    double response = 0;
    for (int k = 0; k < sample.size; k++) {
      weight += sample.weights[k];
      response += sample.responses[k];
    }
    open.push(new Node(0, sample.size, 0, sample.otherCount, weight, response, 0));
    while (!open.isEmpty()) {
      Node node = open.pop();
      if (!(maySplit(node) && split(node, rng))) {
        leaves.accept(node, node.response() / (node.weight() + shape.prior()));
      }
    }
  }

  private boolean maySplit(Node node) {
    if (node.depth() >= shape.depth() || node.weight() < 2 * shape.leastLeafWeight()) {
      return false;
    }
    int rows = 0;
    for (int k = node.from(); k < node.to() && rows <= shape.largestLeaf(); k++) {
      rows += sample.copies[k];
    }
    return rows > shape.largestLeaf();
  }

  private boolean split(Node node, Rng rng) {
    if (node.to() - node.from() > ROWS_BETWEEN_CANCEL_CHECKS || node.depth() == 0) {
      workers.stopIfCancelled();
    }
    finder.begin(node.from(), node.to(), node.weight(), node.response());
    rng.shuffle(columnOrder, shape.columnsPerSplit());
    for (int k = 0; k < shape.columnsPerSplit(); k++) {
      finder.consider(columnOrder[k]);
    }
    if (finder.column < 0) {
      return false;
    }
    gains[finder.column] += finder.gain();
    int middle;
    if (bins.columns[finder.column] instanceof BinnedColumn.Ordered ordered) {
      int threshold = finder.threshold(ordered);
      partitioner.mark(ordered, threshold, sample.rows, node.from(), node.to());
      middle = partitioner.moveSample(node.from(), node.to());
      partitioner.mark(ordered, threshold, sample.others, node.otherFrom(), node.otherTo());
    } else {
      BinnedColumn.Levels levels = (BinnedColumn.Levels) bins.columns[finder.column];
      byte[] leftLevels = finder.leftLevels(levels);
      partitioner.mark(levels, leftLevels, sample.rows, node.from(), node.to());
      middle = partitioner.moveSample(node.from(), node.to());
      partitioner.mark(levels, leftLevels, sample.others, node.otherFrom(), node.otherTo());
    }
    int otherMiddle = partitioner.moveOthers(node.otherFrom(), node.otherTo());
    open.push(
        new Node(
            middle,
            node.to(),
            otherMiddle,
            node.otherTo(),
            node.weight() - finder.leftWeight,
            node.response() - finder.leftResponse,
            node.depth() + 1));
    open.push(
        new Node(
            node.from(),
            middle,
            node.otherFrom(),
            otherMiddle,
            finder.leftWeight,
            finder.leftResponse,
            node.depth() + 1));
    return true;
  }
}
