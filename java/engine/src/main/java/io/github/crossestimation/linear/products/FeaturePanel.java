package io.github.crossestimation.linear.products;

import io.github.crossestimation.linalg.JavaKernel;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;

/**
 * Some rows' values of a working set's features, row by row. In that layout new rows of the Gram
 * matrix are vectorized updates, several times as fast as products of columns.
 */
final class FeaturePanel {
  final double[][] rows;
  private final int mostFeatures;
  private int capacity;

  FeaturePanel(int rowCount, int mostFeatures) {
    rows = new double[rowCount][0];
    this.mostFeatures = mostFeatures;
  }

  void makeRoom(int features) {
    if (features > capacity) {
      capacity = GramRows.roomFor(features, mostFeatures);
      Arrays.setAll(rows, i -> Arrays.copyOf(rows[i], capacity));
    }
  }

  void addProducts(int from, int to, double[][] gram, Workers workers) {
    JavaKernel.addRows(rows, gram, from, to, workers);
  }
}
