package io.github.crossestimation.pipeline;

import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.trial.Notes;
import java.util.List;

/**
 * The variance of Bloniarz et al. (2016) for slopes fitted to the rows that they adjust: each arm's
 * residual variance, over its degrees of freedom less the slopes.
 */
final class PlugInVariance {
  /**
   * Beyond this share of an arm's degrees of freedom, the error in the slopes shows in the
   * coverage.
   */
  private static final double MANY_SLOPES = 0.2;

  private PlugInVariance() {}

  /** What each arm's variance is multiplied by, given how many slopes were fitted to it. */
  static double[] factors(Layout layout, double[] slopes, List<String> arms, Notes notes) {
    boolean pairs = layout.hasPairs();
    double[] factors = new double[slopes.length];
    for (int arm = 0; arm < factors.length; arm++) {
      double df = layout.spareUnits(arm);
      // Slopes can soak up all the variation between few clusters or pairs, and leave no variance.
      if ((pairs || layout.isClustered()) && slopes[arm] > 0 && slopes[arm] >= df) {
        throw new IllegalArgumentException(
            "Arm \""
                + arms.get(arm)
                + "\" has too few "
                + (pairs ? "pairs" : "clusters")
                + " for a variance once "
                + Math.round(slopes[arm])
                + " slopes are fitted to them. Cross-fit, or use fewer covariates.");
      }
      if (slopes[arm] > MANY_SLOPES * df) {
        notes.note(
            "Without cross-fitting, the interval is likely too short with this many covariates for"
                + " the sample."
                + Notes.HOW_TO_CHECK);
      }
      factors[arm] = Math.max(1, df) / Math.max(1, df - slopes[arm]);
    }
    return factors;
  }

  /** A plug-in estimator's joint means, whose variance is that of its residuals times factors. */
  static JointMeans means(Measurements data, double[] factors) {
    // Arm means and ratios also feel the sampling of the covariates, which residuals do not show.
    return JointMeans.of(data)
        .withCovarianceOf(
            JointMeans.of(data.residuals())
                .widened(factors)
                .withCommonError(JointMeans.of(data.averagePrediction())));
  }
}
