package io.github.crossestimation.trees;

/**
 * Moves a node's left rows to the front of its ranges. Which side a row takes is a coin toss to the
 * processor, so every row is moved, and none is branched on.
 */
final class Partitioner {
  private final Sample sample;
  private final byte[] goesLeft;

  Partitioner(Bins bins, Sample sample) {
    this.sample = sample;
    goesLeft = new byte[bins.rows];
  }

  /** Notes which side each row in a range takes at a numeric split. */
  void mark(BinnedColumn.Ordered column, int threshold, int[] rows, int from, int to) {
    if (column instanceof BinnedColumn.Bytes bytes) {
      byte[] bins = bytes.bins();
      for (int k = from; k < to; k++) {
        goesLeft[k] = (byte) (((bins[rows[k]] & 0xff) - threshold - 1) >>> 31);
      }
    } else {
      BinnedColumn.Scattered scattered = (BinnedColumn.Scattered) column;
      for (int k = from; k < to; k++) {
        goesLeft[k] = (byte) (scattered.binOfRow(rows[k]) <= threshold ? 1 : 0);
      }
    }
  }

  /** Notes which side each row in a range takes at a categorical split. */
  void mark(BinnedColumn.Levels column, byte[] leftLevels, int[] rows, int from, int to) {
    int[] codes = column.codes();
    for (int k = from; k < to; k++) {
      goesLeft[k] = leftLevels[codes[rows[k]]];
    }
  }

  /** Partitions the marked rows to learn from; returns where the right ones begin. */
  int moveSample(int from, int to) {
    int[] rows = sample.rows;
    int[] copies = sample.copies;
    double[] weights = sample.weights;
    double[] responses = sample.responses;
    int boundary = from;
    for (int k = from; k < to; k++) {
      int row = rows[k];
      int copyCount = copies[k];
      double weight = weights[k];
      double response = responses[k];
      rows[k] = rows[boundary];
      copies[k] = copies[boundary];
      weights[k] = weights[boundary];
      responses[k] = responses[boundary];
      rows[boundary] = row;
      copies[boundary] = copyCount;
      weights[boundary] = weight;
      responses[boundary] = response;
      boundary += goesLeft[k];
    }
    sample.notePlaces(from, to);
    return boundary;
  }

  /** Partitions the marked rows to predict; returns where the right ones begin. */
  int moveOthers(int from, int to) {
    int[] others = sample.others;
    int boundary = from;
    for (int k = from; k < to; k++) {
      int row = others[k];
      others[k] = others[boundary];
      others[boundary] = row;
      boundary += goesLeft[k];
    }
    return boundary;
  }
}
