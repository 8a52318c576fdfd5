package io.github.crossestimation.exact;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Comparison;
import io.github.crossestimation.infer.RandomizationResult;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.pipeline.BlockChecks;
import io.github.crossestimation.pipeline.OutcomeChecks;
import io.github.crossestimation.pipeline.Pipeline;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Tests that treatment changed no row's outcome. */
public final class SharpNull {
  private SharpNull() {}

  public static RandomizationResult test(
      Study study, Learner learner, int draws, long seed, Workers workers) {
    study.requirePlain("a randomization test");
    Design design = study.design();

    Set<String> notes = new LinkedHashSet<>();
    List<String> warnings = new ArrayList<>(BlockChecks.warningsOf(design));
    List<Studentized.Units> units = new ArrayList<>();
    String used = Learner.none().name();
    for (Outcome outcome : study.outcomes()) {
      Context context =
          Context.of(seed, workers.stage(0, 2)).portion(units.size(), study.outcomes().size());
      BlindResiduals residuals =
          Pipeline.naming(
              study,
              units.size(),
              () -> new BlindResiduals(study, outcome, learner, context, warnings));
      units.add(Studentized.Units.of(design, residuals.values));
      notes.addAll(residuals.notes);
      used = residuals.learner().equals(learner.name()) ? learner.name() : used;
    }
    Assignments assignments = new Assignments(design, draws);
    return new RandomizationResult(
        run(study, assignments, units, Rng.derive(seed, -2), workers.stage(1, 2)),
        assignments.count,
        assignments.exhaustive,
        used,
        design.name(),
        List.copyOf(notes),
        warnings.stream().distinct().toList());
  }

  private static List<RandomizationResult.Test> run(
      Study study,
      Assignments assignments,
      List<Studentized.Units> units,
      long seed,
      Workers workers) {
    List<Comparison> comparisons = Comparison.usual(study.design().armLabels(), study.factors());
    Supplier<List<Studentized>> statistics =
        () -> units.stream().map(own -> new Studentized(assignments, comparisons, own)).toList();
    List<Studentized> actual = statistics.get();
    double[] observed = new double[units.size() * comparisons.size()];
    double[] skewness = new double[observed.length];
    Arrays.setAll(
        skewness,
        test ->
            units.get(test / comparisons.size()).skewness()
                * OutcomeChecks.skewLeft(
                    study.design(), comparisons.get(test % comparisons.size()).weights()));
    Tails tails = new Tails(assignments, actual, skewness, Rng.derive(seed, -1), workers);
    StepDown.evaluate(actual, assignments.observed, observed);
    tails.measure(observed);
    long[] counts =
        assignments.count(() -> new StepDown(statistics.get(), tails, observed), seed, workers);
    RandomizationResult.Test[] tests = new RandomizationResult.Test[observed.length];
    int[] ascending = StepDown.ascending(observed);
    long most = 0;
    for (int rank = ascending.length - 1; rank >= 0; rank--) {
      int test = ascending[rank];
      int outcome = test / comparisons.size();
      most = Math.max(most, counts[observed.length + test]);
      tests[test] =
          new RandomizationResult.Test(
              study.outcomes().get(outcome).name(),
              comparisons.get(test % comparisons.size()).label(),
              actual.get(outcome).estimate(test % comparisons.size()),
              actual.get(outcome).statistic(test % comparisons.size()),
              assignments.pValue(counts[test]),
              assignments.pValue(most));
    }
    return List.of(tests);
  }
}
