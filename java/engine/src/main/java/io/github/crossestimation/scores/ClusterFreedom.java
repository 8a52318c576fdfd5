package io.github.crossestimation.scores;

/**
 * The degrees of freedom of Bell and McCaffrey (2002) for a mean over clusters: tr(M)^2 / tr(M^2),
 * where its CR2 variance is the quadratic form M in independent errors. M depends only on the
 * clusters' shares; if those are equal, this is their number less one.
 */
final class ClusterFreedom {
  private double earlier;
  private double traceOfSquare;

  /** Adds a cluster with a share below 1. */
  void add(double share) {
    double term = share * share / (1 - share);
    traceOfSquare += share * share + 2 * term * earlier;
    earlier += term;
  }

  double value() {
    return 1 / traceOfSquare;
  }
}
