package io.github.crossestimation.pipeline;

import io.github.crossestimation.estimand.Estimand;
import io.github.crossestimation.infer.Target;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import io.github.crossestimation.scores.Measurements;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The stage after a fit: its joint means in each slice.
 *
 * @param refusals the subgroups that turned out to be too small
 * @param learning null if no learner was fitted
 * @param rows null unless they are to be kept
 */
record Repeat(
    Map<Integer, Means> slices,
    Map<Integer, Inestimable> refusals,
    @Nullable Learning learning,
    @Nullable FittedRows rows) {
  /**
   * A slice's joint means, with what they are to give.
   *
   * @param besideMissing those of the outcome and of its being missing, for a tipping point; or
   *     null
   */
  record Means(JointMeans joint, Estimand estimand, @Nullable JointMeans besideMissing) {}

  static Repeat measure(Baseline baseline, FitPlan plan, Fit fit) {
    Observed whole = fit.measure(Slice.WHOLE, fit.strata());

    Function<Measurements, JointMeans> toMeans =
        allowance(baseline.analysis(), plan, fit, whole.measurements().layout());
    JointMeans found = fit.means(Slice.WHOLE, whole.measurements(), toMeans);
    Map<Integer, Means> slices = new HashMap<>();
    JointMeans kept = baseline.of(Slice.WHOLE).corrected(found);
    MissingRows missing = baseline.analysis().trial().missing();
    slices.put(
        Slice.WHOLE,
        new Means(
            kept,
            whole.estimand(),
            missing != null && whole.measurements().columns().size() == 1
                ? fit.beside(missing.indicator(), toMeans).compact()
                : null));
    Map<Integer, Inestimable> refusals = new TreeMap<>();
    for (int slice : plan.slices().subList(1, plan.slices().size())) {
      try {
        Observed own = fit.measure(slice, Strata.BLOCKS);
        JointMeans means =
            baseline.of(slice).corrected(fit.means(slice, own.measurements(), toMeans));
        slices.put(slice, new Means(means, own.estimand(), null));
      } catch (Inestimable cause) {
        refusals.put(slice, cause);
      }
    }
    return new Repeat(
        slices,
        refusals,
        plan.repeats() == 0 ? null : Learning.of(baseline, fit, whole, kept),
        baseline.analysis().options().keepsRows() ? fit.rows() : null);
  }

  /** Makes joint means whose variance allows for what the learner fitted to their own rows. */
  private static Function<Measurements, JointMeans> allowance(
      Analysis analysis, FitPlan plan, Fit fit, Layout layout) {
    List<String> arms = analysis.trial().arms();
    if (plan.plugIn() != null || Vectors.sum(fit.slopesSpent()) > 0) {
      double[] factors = PlugInVariance.factors(layout, fit.slopesSpent(), arms, analysis.notes());
      if (analysis.options().target() == Target.POPULATION && !analysis.options().crossFit()) {
        // This is the variance of Ye, Shao, Yi and Zhao (2023), which has no factor for the slopes.
        return data -> JointMeans.of(data).withDfLessSlopes(fit.slopesSpent(), factors);
      }
      return plan.plugIn() != null
          ? data -> PlugInVariance.means(data, factors)
          : data -> JointMeans.of(data).widened(factors);
    }
    if (layout.isClustered() && plan.learner().traits().contains(Trait.MINIMIZES_VARIANCE)) {
      // These factors are about what CR3 is to CR2.
      double[] factors = new double[arms.size()];
      Arrays.setAll(factors, arm -> 1 + 1 / Math.max(1, layout.df(arm)));
      return data -> JointMeans.of(data).widened(factors);
    }
    return JointMeans::of;
  }
}
