package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.PlainArrays;
import java.util.List;

/**
 * How well each arm's variance is known, which gives degrees of freedom to any contrast or joint
 * test. It is all that a saved result keeps of the parts of the covariance.
 *
 * @param variances by arm: what it adds to a contrast in which it has a weight of 1
 * @param dfs by arm: those of that variance, where it comes from within cells
 * @param pairShare the share of the variance that comes from between pairs
 */
public record ArmDegreesOfFreedom(
    double[] variances, double[] dfs, double pairShare, double pairDf) {
  /** The degrees of freedom from the gradient of each arm's effect against the control. */
  public static ArmDegreesOfFreedom of(JointMeans means, List<Gradient> effects) {
    Keys keys = means.keys();
    double[] variances = new double[keys.arms()];
    double[] dfs = PlainArrays.filled(keys.arms(), 1);
    double between = 0;
    double pairDf = 1;
    double total = 0;
    for (Part part : means.parts()) {
      double variance = 0;
      double working = 0;
      for (int arm = 1; arm < keys.arms(); arm++) {
        variance += part.variance(effects.get(arm - 1));
        working += workingOf(part, keys, 0) + workingOf(part, keys, arm);
      }
      total += variance;
      if (part.working().length == 0 && variance >= between) {
        pairDf = Math.max(1, part.df().of(PlainArrays.indices(keys.size())));
      }
      between += part.working().length == 0 ? variance : 0;
      for (int arm = 0; arm < keys.arms(); arm++) {
        if (workingOf(part, keys, arm) > 0) {
          double own = variance * workingOf(part, keys, arm) / working;
          // Of an arm's parts, the largest speaks for all.
          if (own >= variances[arm]) {
            dfs[arm] = Math.max(1, part.df().of(new int[] {keys.entry(0, arm)}));
          }
          variances[arm] += own;
        }
      }
    }
    double share = total > 0 ? between / total : 0;
    for (int arm = 0; arm < variances.length; arm++) {
      variances[arm] += between / (2 * effects.size());
    }
    return new ArmDegreesOfFreedom(variances, dfs, share, pairDf);
  }

  private static double workingOf(Part part, Keys keys, int arm) {
    return part.working().length == 0 ? 0 : part.working()[keys.entry(0, arm)];
  }
}
