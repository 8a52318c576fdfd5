package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;

/** X'X as vectorized updates of whole output rows. Each entry's sum has a fixed order. */
public final class JavaKernel implements Kernel {
  /** Few enough input rows to stay in cache while every output row visits them. */
  private static final int PANEL_ROWS = 48;

  private static final int MOST_ROWS_PER_TASK = 32;

  @Override
  public void addCrossProducts(double[][] rows, double[][] lower, Workers workers) {
    addRows(rows, lower, 0, lower.length, workers);
  }

  /** Adds a range of the rows of X'X to a lower triangle. */
  public static void addRows(
      double[][] rows, double[][] lower, int first, int end, Workers workers) {
    // The longest rows go first, so that the threads finish together.
    workers
        .forWork((double) rows.length * (end - first) * (end + first) / 8)
        .forRanges(
            end - first,
            Math.min(MOST_ROWS_PER_TASK, (end - first) / 2 + 1),
            (from, to) -> {
              for (int top = 0; top < rows.length; top += PANEL_ROWS) {
                workers.stopIfCancelled();
                for (int j = end - to; j < end - from; j++) {
                  addPanel(rows, top, Math.min(rows.length, top + PANEL_ROWS), j, lower[j]);
                }
              }
            });
  }

  private static void addPanel(double[][] rows, int top, int bottom, int j, double[] output) {
    int i = top;
    for (; i + 4 <= bottom; i += 4) {
      double[] a = rows[i];
      double[] b = rows[i + 1];
      double[] c = rows[i + 2];
      double[] d = rows[i + 3];
      Vectors.add4(output, a[j], a, b[j], b, c[j], c, d[j], d, 0, j + 1);
    }
    for (; i < bottom; i++) {
      Vectors.add(output, rows[i][j], rows[i], 0, j + 1);
    }
  }
}
