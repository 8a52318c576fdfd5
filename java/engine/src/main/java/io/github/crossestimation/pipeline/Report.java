package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.Overfit;
import io.github.crossestimation.checks.ShiftCheck;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.DeltaMethod;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Version;
import io.github.crossestimation.scores.JointMeans;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The last stage of one outcome: its result in each slice, with what the learner did. */
final class Report {
  private Report() {}

  /** The whole trial comes first, and then its subgroups. */
  static List<SliceResult> of(Baseline baseline, FitPlan plan, Repeats repeats, String kernel) {
    Analysis analysis = baseline.analysis();
    warnOfPoorFit(baseline, plan.learner(), repeats);
    List<Adjustment.Shift> shifts = shifts(baseline, repeats);
    Estimate.Settings settings = settings(analysis, plan, repeats.count(), kernel);
    List<SliceResult> results = new ArrayList<>();
    // The whole trial is written last, since it carries the notes on its subgroups.
    for (int slice = Slice.WHOLE + 1; slice < analysis.trial().slices().size(); slice++) {
      results.add(
          SliceReport.of(baseline, repeats, slice)
              .write(
                  PlainArrays.filled(analysis.trial().arms().size(), Double.NaN),
                  settings,
                  gains ->
                      new Adjustment(
                          gains, List.of(), List.of(), List.of(), List.of(), List.of())));
    }
    Function<List<Adjustment.Gain>, Adjustment> adjustment =
        gains ->
            new Adjustment(
                gains,
                repeats.meanMembers(),
                ranked(repeats.importance(), analysis.trial().balance().covariates()),
                repeats.tuning(),
                baseline.balance(),
                shifts);
    results.add(
        Slice.WHOLE,
        SliceReport.of(baseline, repeats, Slice.WHOLE)
            .write(repeats.meanExplained(), settings, adjustment));
    return results;
  }

  private static void warnOfPoorFit(Baseline baseline, Learner learner, Repeats repeats) {
    Analysis analysis = baseline.analysis();
    List<JointMeans> fitted = repeats.of(Slice.WHOLE).stream().map(Repeat.Means::joint).toList();
    if (analysis.trial().modelsMissing()) {
      if (fitted.isEmpty() && baseline.isAdjustable()) {
        analysis
            .notes()
            .warn(
                "The missing outcomes could not be modelled, so this is the estimate from the"
                    + " complete cases.");
      }
    } else if (learner.linearForm() == learner && !fitted.isEmpty()) {
      Overfit.warnings(
              baseline.varianceRatio(JointMeans.average(fitted)),
              Arrays.stream(analysis.slice(Slice.WHOLE).units()).min().orElseThrow(),
              repeats.influentialRow())
          .forEach(analysis.notes()::warn);
    }
  }

  private static List<Adjustment.Shift> shifts(Baseline baseline, Repeats repeats) {
    if (repeats.shifts().isEmpty()) {
      return List.of();
    }
    Analysis analysis = baseline.analysis();
    Unadjusted whole = baseline.of(Slice.WHOLE);
    DeltaMethod unadjusted = analysis.effectsOf(Slice.WHOLE).delta(whole.estimand(), whole.means());
    return new ShiftCheck(
            repeats.shifts(),
            analysis.trial().balance(),
            unadjusted,
            analysis.input().outcomes().size())
        .run(repeats.importance(), analysis.notes());
  }

  private static Estimate.Settings settings(
      Analysis analysis, FitPlan plan, int repeats, String kernel) {
    Options options = analysis.options();
    return new Estimate.Settings(
        plan.learner().name(),
        analysis.trial().design(),
        options.contrast(),
        options.level(),
        options.crossFit(),
        plan.folds(),
        repeats,
        options.seed(),
        Version.CURRENT,
        kernel);
  }

  private static List<Adjustment.Importance> ranked(double[] importance, List<String> covariates) {
    double total = Vectors.sum(importance);
    return IntStream.range(0, importance.length)
        .filter(j -> importance[j] > 0)
        .mapToObj(j -> new Adjustment.Importance(covariates.get(j), importance[j] / total))
        .sorted(Comparator.comparingDouble(Adjustment.Importance::share).reversed())
        .toList();
  }
}
