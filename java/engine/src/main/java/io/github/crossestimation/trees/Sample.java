package io.github.crossestimation.trees;

import java.util.Arrays;

/**
 * The rows that one tree learns from, and the others that it only predicts. Splitting reorders
 * both, so that each node owns a range of each.
 *
 * <p>Weights and responses are rounded so that every sum of them is exact. Equal splits then tie
 * exactly, and sparse and dense columns, which add in different orders, grow the same tree.
 */
final class Sample {
  final int[] rows;
  final int[] copies;
  final double[] weights;

  /** Each row's weight times its response. */
  final double[] responses;

  final int[] others;

  /** Each row's place in {@link #rows}, or -1; kept only for sparse columns. */
  final int[] placeOfRow;

  int size;
  int otherCount;

  Sample(Bins bins, int mostLearntFrom) {
    rows = new int[mostLearntFrom + 1];
    copies = new int[rows.length];
    weights = new double[rows.length];
    responses = new double[rows.length];
    others = new int[bins.rows + 1];
    placeOfRow = new int[bins.anyScattered ? bins.rows : 0];
  }

  void clear() {
    size = 0;
    otherCount = 0;
  }

  /**
   * Adds a row to learn from, or to the others if it has no copies. Branches here would be random.
   */
  void add(int row, int copyCount) {
    int learnt = -copyCount >>> 31;
    rows[size] = row;
    copies[size] = copyCount;
    others[otherCount] = row;
    size += learnt;
    otherCount += 1 - learnt;
  }

  /** Sets what the tree is to fit: each row's value less its group's level. */
  void setResponses(Target target, double[] values, double[] levels) {
    for (int k = 0; k < size; k++) {
      int row = rows[k];
      weights[k] = copies[k] * target.fitWeights()[row];
      responses[k] = weights[k] * (values[row] - levels[target.groupOfRow()[row]]);
    }
    roundForExactSums(weights);
    roundForExactSums(responses);
    Arrays.fill(placeOfRow, -1);
    notePlaces(0, size);
  }

  void notePlaces(int from, int to) {
    for (int k = from; placeOfRow.length > 0 && k < to; k++) {
      placeOfRow[rows[k]] = k;
    }
  }

  private void roundForExactSums(double[] values) {
    double total = 0;
    for (int k = 0; k < size; k++) {
      total += Math.abs(values[k]);
    }
    // Adding and subtracting this drops the bits that a sum as large as the total would lose.
    double pivot = Math.scalb(3.0, Math.getExponent(total) + 1);
    for (int k = 0; k < size; k++) {
      values[k] = (values[k] + pivot) - pivot;
    }
  }
}
