package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.estimand.LeeBound;
import io.github.crossestimation.estimand.ManskiBound;
import io.github.crossestimation.estimand.Mean;
import io.github.crossestimation.infer.Bounds;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Bounds under attrition. Each bound is analysed as an outcome of its own, on all the rows. */
public final class Attrition {
  private Attrition() {}

  /** Manski's bounds for outcomes within a range; Lee's if that is null. */
  public static Bounds bound(
      Study study, double @Nullable [] range, Options options, Function<Study, Findings> analyse) {
    requireSupported(study, options);
    List<Outcome> bounds = new ArrayList<>();
    for (Outcome outcome : study.outcomes()) {
      List<double[]> columns = filledAndSeen(outcome, range);
      bounds.add(
          Outcome.wrap(
              outcome.name() + ", lower bound",
              range == null ? new LeeBound(-1) : new ManskiBound(range[1], range[0]),
              columns));
      bounds.add(
          Outcome.wrap(
              outcome.name() + ", upper bound",
              range == null ? new LeeBound(1) : new ManskiBound(range[0], range[1]),
              columns));
    }
    Findings findings = analyse.apply(study.withOnly(bounds));
    int count = findings.effects().rows().size();
    int each = count / bounds.size();
    List<Bounds.Row> rows = new ArrayList<>();
    for (int k = 0; k < count / 2; k++) {
      int lower = k + k / each * each;
      rows.add(
          Bounds.Row.of(
              study.outcomes().get(k / each).name(),
              findings.effects(),
              lower,
              lower + each,
              options.level()));
    }
    Estimate.Settings settings = findings.results().get(0).estimate().settings();
    return new Bounds(
        List.copyOf(rows),
        settings.learner(),
        settings.design(),
        findings.notes(),
        findings.warnings());
  }

  private static void requireSupported(Study study, Options options) {
    study.requireSupported();
    List<String> asked = new ArrayList<>();
    study.outcomes().stream()
        .filter(outcome -> !(outcome.metric() instanceof Mean))
        .forEach(outcome -> asked.add(outcome.metric().label()));
    if (!study.factors().names().isEmpty()) {
      asked.add("a factorial");
    }
    if (study.modelsMissing() || study.modelsDropout()) {
      asked.add("a model of missing outcomes");
    }
    if (options.contrast() != Contrast.DIFFERENCE) {
      asked.add("a contrast other than the difference");
    }
    if (!asked.isEmpty()) {
      throw new IllegalArgumentException(
          "Bounds under attrition are not supported for "
              + asked.get(0)
              + ". They bound each arm's difference in means from the control.");
    }
  }

  private static List<double[]> filledAndSeen(Outcome outcome, double @Nullable [] range) {
    double[] values = outcome.columns().get(0);
    double filler =
        Arrays.stream(values).filter(value -> !Double.isNaN(value)).findFirst().orElse(0);
    for (int row = 0; range != null && row < values.length; row++) {
      if (values[row] < range[0] || values[row] > range[1]) {
        throw new IllegalArgumentException(
            "`"
                + outcome.name()
                + "` holds "
                + Labels.number(values[row])
                + ", which is outside its range of "
                + Labels.number(range[0])
                + " to "
                + Labels.number(range[1])
                + ". Give the least and the most that it could be.");
      }
    }
    return List.of(
        Arrays.stream(values).map(value -> Double.isNaN(value) ? filler : value).toArray(),
        Arrays.stream(values).map(value -> Double.isNaN(value) ? 0 : 1).toArray());
  }
}
