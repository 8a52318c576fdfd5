package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.DeltaMethod;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Inference;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.LogRankTests;
import io.github.crossestimation.infer.Pivots;
import io.github.crossestimation.infer.Scale;
import io.github.crossestimation.infer.Wald;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Keys;
import io.github.crossestimation.scores.Layout;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The hazard ratios and log-rank tests of one set of rows.
 *
 * @param comparisons of every pair, and first of each arm against the control
 * @param toTests how far a test's column is after that of its ratio
 */
record CoxEstimand(List<Comparison> comparisons, int toTests) implements PairwiseEstimand {

  /**
   * One arm against an earlier one, unadjusted. The variances are of the test's column.
   *
   * @param logRatio NaN if there is no ratio
   * @param expected the variance of independent rows if the arms' hazards are equal, which holds up
   *     with few events
   * @param observed its counterpart from the events as they fell; NaN if that is the design's own
   * @param strata null unless the ratio is stratified
   */
  record Comparison(
      int base,
      int arm,
      int column,
      double logRatio,
      double expected,
      double observed,
      @Nullable SmallStrata strata) {}

  @Override
  public Linearized effect(JointMeans means, int arm, Contrast contrast, List<String> arms) {
    if (comparisons.stream()
        .noneMatch(own -> own.expected() > 0 || !Double.isNaN(own.logRatio()))) {
      throw Inestimable.undefined(
          "There are no events while two arms are at risk, so there is no hazard ratio and no"
              + " test.",
          "Check which status is the event.");
    }
    return ratio(means, comparisons.get(arm - 1));
  }

  private static Linearized ratio(JointMeans means, Comparison pair) {
    Linearized step = difference(means, pair, pair.column());
    return new Linearized(pair.logRatio() + step.value(), step.gradient());
  }

  private static Linearized difference(JointMeans means, Comparison pair, int column) {
    Keys keys = means.keys();
    int base =
        pair.base() == 0 ? keys.controlFor(column, pair.arm()) : keys.entry(column, pair.base());
    Gradient difference = Gradient.ofDifference(keys.entry(column, pair.arm()), base);
    return new Linearized(means.difference(difference), difference);
  }

  @Override
  public UnaryOperator<JointMeans> smallSampleCorrection(JointMeans unadjusted, Layout layout) {
    int arms = unadjusted.keys().arms();
    double sum = 0;
    for (Comparison pair : comparisons.subList(0, arms - 1)) {
      SmallStrata strata = pair.strata();
      sum +=
          strata == null
              ? 1
              : strata.factor(DeltaMethod.variance(unadjusted, ratio(unadjusted, pair)));
    }
    double[] factors = PlainArrays.filled(arms, sum / (arms - 1));
    return factors[0] > 1 ? means -> means.inflated(factors) : UnaryOperator.identity();
  }

  @Override
  public Pivots pivots(Evidence evidence) {
    return new LogRankTests(
        comparisons.stream()
            .map(own -> test(evidence.means(), evidence.unadjusted(), own))
            .toList());
  }

  /** The design's variance of the score is scaled from the events that fell to those expected. */
  private LogRankTests.Pair test(JointMeans means, JointMeans unadjusted, Comparison pair) {
    Linearized score = difference(means, pair, pair.column() + toTests);
    Inference found = DeltaMethod.infer(means, "", Scale.DIFFERENCE, score);
    boolean classical = Double.isNaN(pair.observed());
    double observed = classical ? DeltaMethod.variance(unadjusted, score) : pair.observed();
    double variance = pair.expected() * Inference.varianceRatio(found.variance(), observed);
    Inference ratio = DeltaMethod.infer(means, "", Scale.HAZARD_RATIO, ratio(means, pair));
    return new LogRankTests.Pair(
        pair.base(),
        pair.arm(),
        variance > 0 ? score.value() / Math.sqrt(variance) : Double.NaN,
        classical ? Double.POSITIVE_INFINITY : found.df(),
        new Wald(ratio.value(), Math.sqrt(ratio.variance()), ratio.df()));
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
                    + (comparisons.get(arm - 1).expected() > 0
                        ? " The log-rank test still holds."
                        : ""))
        .toList();
  }
}
