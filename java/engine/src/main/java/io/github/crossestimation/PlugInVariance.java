package io.github.crossestimation;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.infer.ArmMeans;
import io.github.crossestimation.linalg.Vectors;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The variance of Bloniarz et al. (2016) for slopes fitted to the rows that they adjust: each arm's
 * residual variance, over its degrees of freedom less the slopes.
 *
 * @param freedom for each arm, its units less the means that its variance is measured from
 * @param slopes for each arm, how many were fitted
 */
record PlugInVariance(double[] freedom, double[] slopes) {
  /** Beyond this share of an arm's freedom, the error in the slopes shows in the coverage. */
  private static final double MANY_SLOPES = 0.2;

  static PlugInVariance of(Design design, double[] slopes) {
    boolean pairs = IntStream.range(0, design.blocks()).anyMatch(design::isPairLike);
    double[] freedom = Vectors.filled(design.arms(), pairs ? -1 : 0);
    for (int arm = 0; arm < freedom.length; arm++) {
      for (int block = 0; block < design.blocks(); block++) {
        freedom[arm] +=
            design.isPairLike(block)
                ? Math.min(1, design.unitsIn(block, arm))
                : Math.max(0, design.unitsIn(block, arm) - 1);
      }
      // Slopes can soak up all the variation between few clusters or pairs, and leave no variance.
      if ((pairs || design.isClustered()) && slopes[arm] > 0 && slopes[arm] >= freedom[arm]) {
        throw new IllegalArgumentException(
            "Arm \""
                + design.armLabels().get(arm)
                + "\" has too few "
                + (pairs ? "pairs" : "clusters")
                + " for a variance once "
                + Math.round(slopes[arm])
                + " slopes are fitted to them. Cross-fit, or use fewer covariates.");
      }
    }
    return new PlugInVariance(freedom, slopes);
  }

  /** Widens a variance of residuals, and takes the slopes off its degrees of freedom. */
  ArmMeans allowForSlopes(ArmMeans ofResiduals, Set<String> notes) {
    double[] factors = new double[slopes.length];
    for (int arm = 0; arm < factors.length; arm++) {
      factors[arm] = Math.max(1, freedom[arm]) / Math.max(1, freedom[arm] - slopes[arm]);
      if (slopes[arm] > MANY_SLOPES * freedom[arm]) {
        notes.add(
            "Without cross-fitting, the interval is likely too short with this many covariates for"
                + " the sample.");
      }
    }
    return ofResiduals.scaled(factors).withFreedomDividedBy(factors);
  }
}
