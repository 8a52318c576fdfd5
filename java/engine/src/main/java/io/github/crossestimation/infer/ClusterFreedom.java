package io.github.crossestimation.infer;

import io.github.crossestimation.data.Design;

/**
 * The degrees of freedom of Bell and McCaffrey (2002) for a difference between two arms of
 * clusters: tr(M)^2 / tr(M^2), where the CR2 variance is the quadratic form M in independent
 * errors. For a difference in means M depends only on the clusters' shares of their arms.
 */
final class ClusterFreedom {
  private ClusterFreedom() {}

  static double of(Design design, int arm) {
    int[] sizes = new int[design.units()];
    for (int unit : design.unitOfRow()) {
      sizes[unit]++;
    }
    double trace = 0;
    double traceOfSquare = 0;
    for (int z : new int[] {0, arm}) {
      double rows = design.rowsIn(0, z);
      double diagonal = 0;
      double earlier = 0;
      double offDiagonal = 0;
      for (int unit = 0; unit < sizes.length; unit++) {
        double share = design.cellOfUnit()[unit] == z ? sizes[unit] / rows : 0;
        double term = share * share / (1 - share);
        diagonal += share * share;
        offDiagonal += 2 * term * earlier;
        earlier += term;
      }
      trace += 1 / rows;
      traceOfSquare += (diagonal + offDiagonal) / (rows * rows);
    }
    return trace * trace / traceOfSquare;
  }
}
