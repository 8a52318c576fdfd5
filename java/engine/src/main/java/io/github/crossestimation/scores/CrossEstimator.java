package io.github.crossestimation.scores;

/**
 * The cross-estimator of Wager, Du, Taylor and Tibshirani (2016), in one formula for any number of
 * arms. A row i in arm z, whose share of its stratum is p, has for each arm a the score
 *
 * <pre>{@code u_i[a] = p * m_a(X_i) + [a = z] * (Y_i - m_a(X_i))}</pre>
 *
 * <p>where the predictions m did not see the row. A stratum's estimate of arm a's mean is the sum
 * over z of the mean score in arm z, and its variance is the sum of those means' variances. With
 * folds as strata, the difference between two arms is the paper's estimate for one fold. {@link
 * Pooling} then averages the strata.
 */
public final class CrossEstimator {
  /**
   * The scores for one arm's mean.
   *
   * @param means by stratum, less the level
   * @param deviations by arm and slot, as in {@link Variable}
   */
  record Score(double level, double[] means, double[][] deviations) {}

  final Layout layout;

  /**
   * The scores by column and arm. The columns share their slots, which gives their joint
   * covariance.
   */
  final Score[][] scores;

  public CrossEstimator(Measurements data) {
    layout = data.layout();
    double[] weightOfStratum = layout.weightsOfStrata();
    double[] shares = new double[layout.weights.length];
    for (int cell = 0; cell < shares.length; cell++) {
      shares[cell] =
          layout.units[cell] > 0 ? layout.weights[cell] / weightOfStratum[cell / layout.arms] : 0;
    }
    scores = new Score[data.columns().size()][layout.arms];
    for (int c = 0; c < scores.length; c++) {
      Measurements.Measured column = data.columns().get(c);
      for (int a = 0; a < layout.arms; a++) {
        scores[c][a] = score(a, column.observed(), column.predictions().get(a), shares);
      }
    }
  }

  private static double u(double share, double prediction, boolean ownArm, double outcome) {
    return share * prediction + (ownArm ? outcome - prediction : 0);
  }

  /** The formula is linear, so it serves for cell means and deviations as it would for rows. */
  private Score score(int a, Variable y, Variable m, double[] shares) {
    double[] means = new double[layout.strata()];
    double[][] deviations = new double[layout.arms][];
    for (int z = 0; z < layout.arms; z++) {
      for (int stratum = 0; stratum < means.length; stratum++) {
        int cell = layout.cell(stratum, z);
        means[stratum] += u(shares[cell], m.means()[cell], a == z, y.means()[cell]);
      }
      double[] ofY = a == z ? y.deviations()[z] : Variable.NONE;
      double[] ofM = m.deviations()[z];
      int[] strata = layout.stratumOfSlot[z];
      deviations[z] = ofY.length + ofM.length == 0 ? Variable.NONE : new double[strata.length];
      for (int slot = 0; slot < deviations[z].length; slot++) {
        deviations[z][slot] =
            u(
                shares[layout.cell(strata[slot], z)],
                ofM.length == 0 ? 0 : ofM[slot],
                a == z,
                ofY.length == 0 ? 0 : ofY[slot]);
      }
    }
    return new Score(y.level(), means, deviations);
  }
}
