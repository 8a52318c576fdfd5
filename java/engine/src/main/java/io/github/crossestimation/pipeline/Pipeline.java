package io.github.crossestimation.pipeline;

import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Runs each outcome's analysis as it would run alone, and joins the results. */
public final class Pipeline {
  private Pipeline() {}

  public static Findings run(Input input, Options options, Workers workers) {
    List<String> names = input.outcomes();
    int count = names.size();
    List<int[]> scopes = IntStream.range(0, count).mapToObj(input::scopeOf).toList();
    Map<Integer, List<SliceResult>> results = new TreeMap<>();
    for (int first = 0; first < count; first++) {
      if (!results.containsKey(first)) {
        int[] scope = scopes.get(first);
        int[] cohort =
            IntStream.range(first, count)
                .filter(k -> Arrays.equals(scopes.get(k), scope))
                .toArray();
        Workers share =
            workers.span((double) results.size() / count, (double) cohort.length / count);
        IntFunction<Source> open = naming(names, first, () -> input.open(scope, share));
        // Every source enrols its outcome in the cohort before any is inspected.
        List<Source> sources =
            Arrays.stream(cohort).mapToObj(k -> naming(names, k, () -> open.apply(k))).toList();
        Analysis[] analyses = new Analysis[cohort.length];
        IntConsumer inspect =
            m ->
                analyses[m] =
                    naming(
                        names,
                        cohort[m],
                        () -> new Analysis(input, cohort[m], sources.get(m), options));
        // The first does the work that they share, on all threads.
        inspect.accept(0);
        share.forEach(cohort.length - 1, m -> inspect.accept(m + 1));
        fit(analyses, Context.of(options.seed(), share));
        for (int m = 0; m < cohort.length; m++) {
          results.put(cohort[m], analyses[m].finish(workers));
        }
      }
    }
    if (results.values().stream().allMatch(slices -> slices.get(Slice.WHOLE).refusal() != null)) {
      Inestimable first = results.values().iterator().next().get(Slice.WHOLE).refusal();
      throw about(names.get(0), Objects.requireNonNull(first));
    }
    return Joining.join(
        results.values().stream().flatMap(List::stream).toList(),
        input.factors(),
        input.size(),
        workers);
  }

  /** A cohort's outcomes take each repeat in turn, so that they share its folds and products. */
  private static void fit(Analysis[] analyses, Context context) {
    int repeats = Arrays.stream(analyses).mapToInt(Analysis::repeats).max().orElse(0);
    for (int repeat = 0; repeat < repeats; repeat++) {
      List<Runnable> wave = new ArrayList<>();
      for (int m = 0; m < analyses.length; m++) {
        Analysis analysis = analyses[m];
        if (repeat < analysis.repeats()) {
          Fit fit = analysis.fit(context.stage(repeat, repeats).portion(m, analyses.length));
          wave.add(() -> analysis.add(fit));
        }
        // Only as many fits are held as there are threads to measure them.
        if (wave.size() == context.workers().threads() || m == analyses.length - 1) {
          context.workers().forEach(wave.size(), k -> wave.get(k).run());
          wave.clear();
        }
      }
    }
  }

  /** Among several outcomes, a refusal says which it is about. */
  public static <T> T naming(List<String> outcomes, int outcome, Supplier<T> work) {
    try {
      return work.get();
    } catch (IllegalArgumentException e) {
      if (outcomes.size() == 1 || e instanceof Heap.TooSmall) {
        throw e;
      }
      throw about(outcomes.get(outcome), e);
    }
  }

  private static IllegalArgumentException about(String outcome, IllegalArgumentException refusal) {
    return new IllegalArgumentException(
        "For \"" + outcome + "\": " + refusal.getMessage(), refusal);
  }
}
