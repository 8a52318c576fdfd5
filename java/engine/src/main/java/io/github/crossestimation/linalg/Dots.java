package io.github.crossestimation.linalg;

/** A B': the product of each row of A with each row of B, over a range of their entries. */
public record Dots(double[][] a, double[][] b, int from, int to) {
  double operations() {
    return 2.0 * a.length * b.length * (to - from);
  }
}
