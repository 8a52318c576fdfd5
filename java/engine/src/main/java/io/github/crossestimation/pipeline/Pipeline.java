package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Runs each outcome's analysis as it would run alone, and joins the results. */
public final class Pipeline {
  private Pipeline() {}

  /** Of one outcome. */
  public static Findings run(Source source, Options options, Workers workers) {
    List<SliceResult> results = alone(source, options, 1, workers);
    List<Estimate.Arm> arms = results.get(0).result().estimate().arms();
    Findings.Size size =
        new Findings.Size(
            arms.stream().mapToLong(Estimate.Arm::rows).sum(),
            arms.stream().mapToLong(Estimate.Arm::units).sum());
    return Joining.join(results, Factorial.NONE, size, workers);
  }

  /** An outcome that shares no folds or products with another. */
  static List<SliceResult> alone(Source source, Options options, int outcomes, Workers workers) {
    Analysis analysis = new Analysis(source, options, outcomes);
    Context context = Context.of(options.seed(), workers);
    for (int repeat = 0; repeat < analysis.repeats(); repeat++) {
      analysis.add(analysis.fit(context.stage(repeat, analysis.repeats())));
    }
    return analysis.finish(workers);
  }

  public static Findings run(Study study, Options options, Workers workers) {
    study.requireSupported();
    List<Outcome> outcomes = study.outcomes();
    List<List<SliceResult>> results =
        new ArrayList<>(Collections.nCopies(outcomes.size(), List.of()));
    List<int[]> rows = outcomes.stream().map(study::rowsFor).toList();
    requireRoom(study, options);
    Tally tally = new Tally(study.design());
    for (int first = 0; first < outcomes.size(); first++) {
      if (results.get(first).isEmpty()) {
        int[] shared = rows.get(first);
        int[] members =
            IntStream.range(first, outcomes.size())
                .filter(k -> Arrays.equals(rows.get(k), shared))
                .toArray();
        long done = results.stream().filter(found -> !found.isEmpty()).count();
        Workers share =
            workers.span(
                (double) done / outcomes.size(), (double) members.length / outcomes.size());
        Design design = naming(study, first, () -> study.design(shared));
        tally.add(design.pooled());
        List<Analysis> analyses =
            run(
                study,
                new Cohort(study.covariates().pick(shared), design, study.subgroups(), share),
                members,
                options);
        for (int m = 0; m < members.length; m++) {
          Analysis analysis = analyses.get(m);
          results.set(members[m], naming(study, members[m], () -> analysis.finish(workers)));
        }
      }
    }
    return Joining.join(
        results.stream().flatMap(List::stream).toList(), study.factors(), tally.size(), workers);
  }

  /** The outcomes take each repeat in turn, so that they share its folds and products. */
  private static List<Analysis> run(Study study, Cohort cohort, int[] members, Options asked) {
    Folds given = asked.folds();
    Options options =
        given == null ? asked : asked.withFolds(cohort.pick(given, study.design().rows()));
    List<Source> sources = new ArrayList<>();
    for (int member : members) {
      Outcome outcome = study.outcomes().get(member);
      RowSource.Question question =
          new RowSource.Question(
              outcome.name(), study.factors(), design -> study.response(outcome, design));
      sources.add(naming(study, member, () -> source(study, outcome, cohort, question, options)));
    }
    Analysis[] analyses = new Analysis[members.length];
    IntConsumer inspect =
        m ->
            analyses[m] =
                naming(
                    study,
                    members[m],
                    () -> new Analysis(sources.get(m), options, study.outcomes().size()));
    // The first does the work that they share, on all threads.
    inspect.accept(0);
    cohort.workers.forEach(members.length - 1, m -> inspect.accept(m + 1));
    int repeats = Arrays.stream(analyses).mapToInt(Analysis::repeats).max().orElse(0);
    Context context = Context.of(options.seed(), cohort.workers);
    for (int repeat = 0; repeat < repeats; repeat++) {
      List<Runnable> wave = new ArrayList<>();
      for (int m = 0; m < members.length; m++) {
        Analysis analysis = analyses[m];
        int member = members[m];
        Context stage = context.stage(repeat, repeats).portion(m, members.length);
        if (repeat < analysis.repeats()) {
          Fit fit = naming(study, member, () -> analysis.fit(stage));
          wave.add(
              () ->
                  naming(
                      study,
                      member,
                      () -> {
                        analysis.add(fit);
                        return fit;
                      }));
        }
        // Only as many fits are held as there are threads to measure them.
        if (wave.size() == cohort.workers.threads() || m == members.length - 1) {
          cohort.workers.forEach(wave.size(), k -> wave.get(k).run());
          wave.clear();
        }
      }
    }
    return List.of(analyses);
  }

  private static Source source(
      Study study, Outcome outcome, Cohort cohort, RowSource.Question question, Options options) {
    if (!study.models(outcome)) {
      return new RowSource(cohort, question, options.learner());
    }
    if (!options.crossFit()) {
      throw new IllegalArgumentException(
          "A model of missing outcomes is not supported without cross-fitting.");
    }
    return ModelledSource.of(
        study, outcome, cohort, study.subgroups(), question, options.learner());
  }

  private static boolean isJoint(Study study) {
    return study.outcomes().size() > 1 || !study.subgroups().isEmpty();
  }

  /** A joint covariance keeps every unit's deviations until the end. */
  private static void requireRoom(Study study, Options options) {
    Design design = study.design();
    double series = study.outcomes().size() * (1.0 + study.subgroups().size());
    if (isJoint(study)) {
      Heap.require(
          8.0 * series * design.units() * (3 + design.arms() * Math.max(1.0, options.repeats())),
          "The joint covariance of "
              + study.outcomes().size()
              + " outcomes with their subgroups, on "
              + design.units()
              + " units,");
    }
  }

  /** Among several outcomes, a refusal says which it is about. */
  public static <T> T naming(Study study, int outcome, Supplier<T> work) {
    return naming(study.outcomes().stream().map(Outcome::name).toList(), outcome, work);
  }

  static <T> T naming(List<String> outcomes, int outcome, Supplier<T> work) {
    try {
      return work.get();
    } catch (IllegalArgumentException e) {
      if (outcomes.size() == 1 || e instanceof Heap.TooSmall) {
        throw e;
      }
      throw new IllegalArgumentException(
          "For \"" + outcomes.get(outcome) + "\": " + e.getMessage(), e);
    }
  }

  /** The rows and units that count for some outcome. */
  private static final class Tally {
    private final Design whole;
    private final BitSet rows = new BitSet();
    private final BitSet units = new BitSet();

    Tally(Design whole) {
      this.whole = whole;
    }

    void add(Design design) {
      boolean[] compares = new boolean[design.blocks()];
      for (int block = 0; block < compares.length; block++) {
        compares[block] = design.comparesArms(block);
      }
      int[] places = design.lineage().rows();
      for (int row = 0; row < places.length; row++) {
        if (compares[design.blockOfRow()[row]]) {
          rows.set(places[row]);
          units.set(whole.unitOfRow()[places[row]]);
        }
      }
    }

    Findings.Size size() {
      return new Findings.Size(rows.cardinality(), units.cardinality());
    }
  }
}
