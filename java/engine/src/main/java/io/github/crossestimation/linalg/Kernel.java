package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;
import java.util.List;

/** The three shapes of matrix product that the engine needs. A matrix is an array of its rows. */
public interface Kernel {
  /** Adds each X'X to its own triangle. */
  void addCrossProducts(List<CrossProduct> products, Workers workers);

  /** Adds A B to {@code out}, all of whose rows are as long as B's. */
  void addProduct(double[][] a, double[][] b, double[][] out, Workers workers);

  /** Adds a multiple of A B' to {@code out}, beginning at its column {@code at}. */
  void addDots(Dots dots, double multiple, double[][] out, int at, Workers workers);
}
