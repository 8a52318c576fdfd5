package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;

/** The three shapes of matrix product that the engine needs. A matrix is an array of its rows. */
public interface Kernel {
  /** Adds X'X to a lower triangle. X has the given rows and {@code lower.length} columns. */
  void addCrossProducts(double[][] rows, double[][] lower, Workers workers);

  /** Adds A B to {@code out}, all of whose rows are as long as B's. */
  void addProduct(double[][] a, double[][] b, double[][] out, Workers workers);

  /** Adds a multiple of A B' to {@code out}, beginning at its column {@code at}. */
  void addDots(Dots dots, double multiple, double[][] out, int at, Workers workers);
}
