package io.github.crossestimation.linalg;

/** X'X, to be added to a lower triangle. X has the given rows and {@code lower.length} columns. */
public record CrossProduct(double[][] rows, double[][] lower) {}
