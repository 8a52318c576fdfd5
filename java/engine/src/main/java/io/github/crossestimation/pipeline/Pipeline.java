package io.github.crossestimation.pipeline;

import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.RowValues;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.run.Workers;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Runs each outcome's analysis as it would run alone, and joins the results. */
public final class Pipeline {
  private Pipeline() {}

  public static Findings run(Input input, Options options, Workers workers) {
    Map<Integer, List<SliceResult>> results = new TreeMap<>();
    Map<Integer, List<RowValues>> rowValues = new TreeMap<>();
    for (Cohort cohort : Cohort.of(input, workers)) {
      List<Source> sources = cohort.open();
      List<Baseline> baselines =
          cohort.together(
              k -> Baseline.of(cohort.describe(k, sources.get(k), options), sources.get(k)));
      List<FitPlan> plans = cohort.together(k -> FitPlan.of(baselines.get(k), sources.get(k)));
      List<Repeats> repeats = fitAndMeasure(cohort, sources, baselines, plans, options);
      MonotoneCurves.enforce(baselines, repeats);
      List<List<SliceResult>> effects =
          cohort.inTurn(
              k ->
                  Report.of(
                      baselines.get(k), plans.get(k), repeats.get(k), workers.kernel().ran()));
      for (int k = 0; k < cohort.size(); k++) {
        results.put(cohort.outcomes()[k], effects.get(k));
        rowValues.put(
            cohort.outcomes()[k], repeats.get(k).rowValues(effects.get(k).get(Slice.WHOLE)));
      }
    }
    return Joining.join(
        input,
        List.copyOf(results.values()),
        rowValues.values().stream().flatMap(List::stream).toList(),
        workers);
  }

  /** A cohort's outcomes take each repeat in turn, so that they share its folds and products. */
  private static List<Repeats> fitAndMeasure(
      Cohort cohort,
      List<Source> sources,
      List<Baseline> baselines,
      List<FitPlan> plans,
      Options options) {
    Context context = Context.of(options.seed(), cohort.workers());
    List<Repeats> all =
        cohort.inTurn(k -> Repeats.start(baselines.get(k), plans.get(k), sources.get(k)));
    int count = plans.stream().mapToInt(FitPlan::repeats).max().orElse(0);
    for (int repeat = 0; repeat < count; repeat++) {
      int own = repeat;
      cohort.inWaves(
          k -> own < plans.get(k).repeats(),
          k ->
              sources
                  .get(k)
                  .fit(
                      plans.get(k),
                      options.forRepeat(own),
                      context.stage(own, count).portion(k, cohort.size())),
          (fit, k) -> all.get(k).add(Repeat.measure(baselines.get(k), plans.get(k), fit)));
    }
    return all;
  }
}
