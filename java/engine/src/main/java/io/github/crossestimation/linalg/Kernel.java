package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;
import java.util.List;

/** The products on which most of a linear fit's time is spent. A matrix is an array of its rows. */
public interface Kernel {
  /** Adds each X'X to its own triangle. */
  void addCrossProducts(List<CrossProduct> products, Workers workers);

  /** Adds a multiple of A B' to {@code out}, beginning at its column {@code at}. */
  void addDots(Dots dots, double multiple, double[][] out, int at, Workers workers);

  /** {@code sums[k] = x[which[k]] . y} over a range, for {@code k < count}. */
  void dots(double[][] x, int[] which, int count, double[] y, int from, int to, double[] sums);

  double dot(double[] x, double[] y, int from, int to);
}
