package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;

/** Computes the one large matrix product that the engine needs. */
public interface Kernel {
  /** Adds X'X to a lower triangle. X has the given rows and {@code lower.length} columns. */
  void addCrossProducts(double[][] rows, double[][] lower, Workers workers);
}
