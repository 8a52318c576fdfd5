package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Scale;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The marginal hazard ratio of each arm against the control, and the log-rank test, both adjusted
 * as by Ye, Shao and Yi (2024). The influence values are Cox's score residuals over the
 * information: at the estimate for the ratio, and at a ratio of 1 for the test.
 *
 * @param stratified whether each block has a baseline hazard of its own
 * @param efron whether the ratio takes tied events by Efron's rule, or else by Breslow's
 */
public record HazardRatio(boolean stratified, boolean efron) implements Metric {
  @Override
  public String label() {
    return "a hazard ratio";
  }

  @Override
  public boolean hasInfluenceValues() {
    return true;
  }

  @Override
  public boolean isRelative() {
    return true;
  }

  @Override
  public IntPredicate events(List<double[]> recorded) {
    return row -> recorded.get(1)[row] == 1;
  }

  @Override
  public Scale scale(Contrast contrast) {
    return Scale.HAZARD_RATIO;
  }

  @Override
  public @Nullable String declines(Contrast contrast) {
    return contrast == Contrast.DIFFERENCE || contrast == Contrast.RATIO
        ? null
        : "Leave the contrast out.";
  }

  @Override
  public void requireContrast(Contrast contrast, double[] range) {}

  @Override
  public void requireSupported(Design design, Factorial factors) {
    if (stratified && !design.isBlocked()) {
      throw new IllegalArgumentException(
          "A stratified hazard ratio gives each block a baseline hazard, but there are no blocks."
              + " Give the strata as `blocks`.");
    }
  }

  @Override
  public void requireModellable() {
    throw new IllegalArgumentException(
        "A model of missing outcomes, or of censoring, is not supported for a hazard ratio. Use the"
            + " restricted mean, or the survival or incidence at a horizon.");
  }

  @Override
  public Response respond(List<double[]> recorded, Design design) {
    double[] events = recorded.get(1);
    int[] strata = stratified ? design.blockOfRow() : null;
    Groups ties =
        strata == null
            ? Ties.of(recorded.get(0), Ties.OF_TIMES)
            : Ties.within(strata, recorded.get(0), Ties.OF_TIMES);
    if (design.arms() == 1) {
      double[] ones = PlainArrays.filled(events.length, 1);
      TwoArmCox pooled = new TwoArmCox(ties, strata, events, design.armOfRow(), ones);
      return new Response(this, this, recorded, List.of(pooled.martingaleResiduals()));
    }
    List<double[]> ofRatios = new ArrayList<>();
    List<double[]> ofTests = new ArrayList<>();
    List<CoxEstimand.Comparison> comparisons = new ArrayList<>();
    for (int arm = 1; arm < design.arms(); arm++) {
      double[] inMeans = ArmWeights.of(design, ArmWeights.scope(design, arm));
      double[] weights = inRiskSets(design, inMeans, arm);
      TwoArmCox cox = new TwoArmCox(ties, strata, events, design.armOfRow(), weights);
      double beta = cox.logHazardRatio(efron);
      // The log-rank statistic is Breslow's score.
      TwoArmCox.Score atNull = cox.at(0, false);
      double[] ofTest = influence(atNull, weights, inMeans, design.armOfRow());
      ofTests.add(ofTest);
      ofRatios.add(
          Double.isNaN(beta)
              ? ofTest
              : influence(cox.at(beta, efron), weights, inMeans, design.armOfRow()));
      boolean independent = !design.isClustered() && (stratified || !design.isBlocked());
      comparisons.add(
          new CoxEstimand.Comparison(
              beta,
              cox.logRankVariance() / (atNull.information() * atNull.information()),
              independent ? Double.NaN : varianceOfRows(ofTest, inMeans, design.armOfRow(), arm)));
    }
    List<double[]> columns = PairwiseEstimand.columns(ofRatios, design.armOfRow());
    columns.addAll(ofTests);
    return new Response(
        this, new CoxEstimand(comparisons, design.isClustered()), recorded, columns);
  }

  /**
   * Without strata, each arm's risk sets stand for all the blocks alike, and the arms keep their
   * total weights. Rows of third arms get 0.
   */
  private double[] inRiskSets(Design design, double[] inMeans, int arm) {
    int[] armOfRow = design.armOfRow();
    double[] weights = new double[inMeans.length];
    double[] totals = new double[design.arms()];
    for (int row = 0; row < weights.length; row++) {
      if (inMeans[row] > 0 && (armOfRow[row] == 0 || armOfRow[row] == arm)) {
        weights[row] = design.weight(row);
        totals[armOfRow[row]] += weights[row];
      }
    }
    for (int row = 0; !stratified && row < weights.length; row++) {
      weights[row] = inMeans[row] * totals[armOfRow[row]];
    }
    return weights;
  }

  /** In place. The arm's mean less the control's is then the score over the information. */
  private static double[] influence(
      TwoArmCox.Score score, double[] weights, double[] inMeans, int[] armOfRow) {
    double[] values = score.residuals();
    for (int row = 0; row < values.length; row++) {
      values[row] =
          weights[row] > 0 && score.information() > 0
              ? (armOfRow[row] == 0 ? -1 : 1)
                  * values[row]
                  * weights[row]
                  / (inMeans[row] * score.information())
              : 0;
    }
    return values;
  }

  /** The variance of that difference if there were no blocks or clusters. */
  private static double varianceOfRows(double[] values, double[] weights, int[] armOfRow, int arm) {
    double variance = 0;
    for (int own : new int[] {0, arm}) {
      double mean = 0;
      double rows = 0;
      for (int row = 0; row < values.length; row++) {
        mean += armOfRow[row] == own ? weights[row] * values[row] : 0;
        rows += armOfRow[row] == own && weights[row] > 0 ? 1 : 0;
      }
      for (int row = 0; row < values.length; row++) {
        double term = armOfRow[row] == own ? weights[row] * (values[row] - mean) : 0;
        variance += term * term * rows / Math.max(1, rows - 1);
      }
    }
    return variance;
  }
}
