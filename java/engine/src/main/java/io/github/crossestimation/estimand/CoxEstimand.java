package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Inference;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.LogRankTests;
import io.github.crossestimation.infer.Pivots;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.JointMeans;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The hazard ratios and log-rank tests of one set of rows. The columns of the tests follow those of
 * the ratios.
 */
record CoxEstimand(List<Comparison> comparisons, boolean clustered) implements PairwiseEstimand {
  /**
   * One arm against the control, unadjusted. The variances are of the test's column.
   *
   * @param logRatio NaN if there is no ratio
   * @param logRankVariance the classical one, which holds up with few events
   * @param varianceOfRows the empirical one of independent rows, as the classical one takes them to
   *     be; NaN if the design has them so
   */
  record Comparison(double logRatio, double logRankVariance, double varianceOfRows) {}

  @Override
  public Linearized effect(JointMeans means, int arm, Contrast contrast, List<String> arms) {
    if (comparisons.stream()
        .noneMatch(own -> own.logRankVariance() > 0 || !Double.isNaN(own.logRatio()))) {
      throw Inestimable.undefined(
          "There are no events while two arms are at risk, so there is no hazard ratio and no"
              + " test.",
          "Check which status is the event.");
    }
    Linearized step = PairwiseEstimand.super.effect(means, arm, contrast, arms);
    return new Linearized(comparisons.get(arm - 1).logRatio() + step.value(), step.gradient());
  }

  /** The classical variance is scaled by what the design and the adjustment do to the empirical. */
  @Override
  public Pivots pivots(JointMeans means, JointMeans unadjusted, Contrast contrast) {
    double[] statistics = new double[comparisons.size()];
    double df = Double.POSITIVE_INFINITY;
    for (int arm = 1; arm <= statistics.length; arm++) {
      Comparison own = comparisons.get(arm - 1);
      Linearized score =
          Linearized.difference(
              means, PairwiseEstimand.columnOf(arm, means) + statistics.length, arm);
      double reference =
          Double.isNaN(own.varianceOfRows())
              ? unadjusted.variance(score.gradient())
              : own.varianceOfRows();
      double variance =
          own.logRankVariance()
              * Inference.varianceRatio(means.variance(score.gradient()), reference);
      statistics[arm - 1] = variance > 0 ? score.value() / Math.sqrt(variance) : Double.NaN;
      df = clustered ? Math.min(df, means.degreesOfFreedom(score.gradient())) : df;
    }
    return new LogRankTests(statistics, df);
  }

  @Override
  public List<String> remarks(EffectTable effects, List<String> arms) {
    return IntStream.range(1, arms.size())
        .filter(arm -> Double.isNaN(comparisons.get(arm - 1).logRatio()))
        .mapToObj(
            arm ->
                "Arm \""
                    + arms.get(arm)
                    + "\" or the control has no events while the other is at risk, so they have no"
                    + " hazard ratio."
                    + (comparisons.get(arm - 1).logRankVariance() > 0
                        ? " The log-rank test still holds."
                        : ""))
        .toList();
  }
}
