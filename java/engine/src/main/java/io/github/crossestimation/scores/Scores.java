package io.github.crossestimation.scores;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The one formula of cross-estimation. For a row i in arm z, whose share of its stratum is p, and
 * predictions m that did not see it,
 *
 * <pre>{@code u_i[a] = p * m_a(X_i) + [a = z] * (Y_i - m_a(X_i))}</pre>
 *
 * <p>A stratum's arm means are the sum over z of the mean of u in arm z, and their covariance is
 * the sum of those means' covariances. Several series on one layout share their slots, which is all
 * that their joint covariance needs.
 */
public final class Scores {
  /**
   * One element of u.
   *
   * @param means by stratum, less the level
   * @param deviations by arm and slot, as in {@link Variable}
   */
  record Score(double level, double[] means, double[][] deviations) {}

  final Layout layout;

  /** For each series, a score for each arm. */
  final Map<Series, List<Score>> bySeries;

  private Scores(Layout layout, Map<Series, List<Score>> bySeries) {
    this.layout = layout;
    this.bySeries = bySeries;
  }

  public static Scores of(Measurements data) {
    Scores scores = new Scores(data.layout(), Map.of()).with(Series.OUTCOME, data);
    Measurements divisor = data.divisor();
    return divisor == null ? scores : scores.with(Series.DIVISOR, divisor);
  }

  /** A copy with one more series, measured in the same cells. */
  private Scores with(Series series, Measurements data) {
    double[] weightOfStratum = layout.weightsOfStrata();
    double[] shares = new double[layout.weights.length];
    for (int cell = 0; cell < shares.length; cell++) {
      shares[cell] =
          layout.units[cell] > 0 ? layout.weights[cell] / weightOfStratum[cell / layout.arms] : 0;
    }
    List<Score> scores = new ArrayList<>();
    for (int a = 0; a < layout.arms; a++) {
      scores.add(score(a, data.outcome(), data.predictions().get(a), shares));
    }
    Map<Series, List<Score>> all = new LinkedHashMap<>(bySeries);
    all.put(series, scores);
    return new Scores(layout, all);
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
