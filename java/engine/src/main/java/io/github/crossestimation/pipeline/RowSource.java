package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Measure;
import io.github.crossestimation.data.Response;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.learn.LinearFit;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.RowCells;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One outcome on a cohort's rows. */
public final class RowSource extends Source {
  private static final int NOT_LEARNT = -1;

  private final Cohort cohort;
  private final Design design;
  final Question question;
  private final Response response;
  final Pilot pilot;

  /** The places, among the cohort's targets, of what is learnt. */
  private final int target;

  private final int divisorTarget;

  /** By slice. These do not depend on the folds, so every repeat and member shares them. */
  private final Map<Integer, Measurements> unadjusted = new HashMap<>();

  /** {@code response} gives the outcome on the cohort's design, or on a subgroup's. */
  record Question(String outcome, Factorial factors, Function<Design, Response> response) {}

  RowSource(Cohort cohort, Question question, Learner learner) {
    this.cohort = cohort;
    this.question = question;
    design = cohort.design;
    response = question.response().apply(design);
    double[] divisor = response.divisor();
    boolean fixed = learner.traits().contains(Trait.FITTED_ELSEWHERE);
    if (divisor != null) {
      BlockChecks.requireComparable(design.pooled().census());
    }
    pilot =
        divisor == null || fixed || learner.traits().contains(Trait.TWO_VALUED)
            ? Pilot.none(response.measure(), design.arms())
            : Pilot.of(
                response.measure(), JointMeans.of(unadjusted(Slice.WHOLE)), design.armLabels());
    target = cohort.enrol(response.less(pilot.multiples(), design.armOfRow()));
    divisorTarget =
        divisor == null || fixed || Descriptives.isConstant(divisor)
            ? NOT_LEARNT
            : cohort.enrol(divisor);
  }

  /** An experiment's one outcome. */
  public static RowSource of(Experiment experiment, Workers workers) {
    return new RowSource(
        new Cohort(experiment.covariates(), experiment.design(), List.of(), workers),
        new Question("", Factorial.NONE, whole -> Response.mean(experiment.outcomes())),
        Learner.none());
  }

  @Override
  Trial inspect(Learner learner, Notes notes) {
    cohort.inspect(learner, notes);
    return describe(cohort, notes);
  }

  /**
   * Checks this outcome, and describes it as that of a cohort, which may also hold rows that lack
   * it.
   */
  Trial describe(Cohort about, Notes notes) {
    OutcomeChecks.run(cohort.experiment(target), response, cohort.leaks(), notes);
    // A plain ratio of totals is already the analysis that the warning would advise.
    if (response.measure() != Measure.RATIO || about.covariates.features().size() > 0) {
      ClusterSizeCheck.run(about.design, notes);
    }
    return new Trial(
        about.design.name(),
        design.unitName(),
        design.armLabels(),
        question.factors(),
        question.outcome(),
        pilot,
        design.weights() != null,
        about != cohort,
        about.slices(),
        response.range()[0],
        response.range()[1],
        proportion(),
        about.covariates.names(),
        about.covariates.features().names(),
        about.covariates.features().sources(),
        about.statistics());
  }

  private @Nullable Proportion proportion() {
    double[] range = response.range();
    if (response.isProportion()) {
      return new Proportion(0, 1, true);
    }
    boolean binary = response.measure() == Measure.MEAN;
    double[] values = response.values();
    for (int row = 0; binary && row < values.length; row++) {
      binary = values[row] == range[0] || values[row] == range[1];
    }
    return binary && response.recorded().size() == 1
        ? Proportion.between(range[0], range[1])
        : null;
  }

  @Override
  public Measurements unadjusted(int slice) {
    if (!unadjusted.containsKey(slice)) {
      Subgroup.Part part = slice == Slice.WHOLE ? null : cohort.subgroups.get(slice - 1).require();
      unadjusted.put(
          slice,
          part == null
              ? measure(cohort.byBlock(), response)
              : measure(part.cells(), question.response().apply(part.design())));
    }
    return Objects.requireNonNull(unadjusted.get(slice));
  }

  @Override
  boolean hasRows() {
    return true;
  }

  @Override
  int foldCount(Learner learner, Options options, Notes notes) {
    return Cohort.foldCount(cohort.experiment(target), learner, options, notes);
  }

  @Override
  int repeats(Learner learner, Options options) {
    return Cohort.repeats(cohort.experiment(target), learner, options);
  }

  @Override
  Fit crossFit(Learner learner, int folds, Options options, Context context) {
    return crossFit(
        learner,
        cohort.split(cohort.experiment(target), learner, folds, options, context),
        context);
  }

  public Fit crossFit(Learner learner, Folds folds, Context context) {
    return crossFit(learner, cohort.split(context.seed(), () -> folds), context);
  }

  private Fit crossFit(Learner learner, Cohort.Split split, Context context) {
    return learn(
        split,
        context,
        (experiment, stage) ->
            Cohort.Learnt.of(Predictions.from(learner, experiment, split.folds, stage), design));
  }

  @Override
  Fit plugIn(LinearLearner learner, int folds, Options options, Context context) {
    Cohort.Split split = cohort.split(cohort.experiment(target), learner, folds, options, context);
    return learn(
        split,
        context,
        (experiment, stage) -> {
          LinearFit fit =
              learner.fit(LinearData.plugIn(experiment, split.folds, stage), stage.workers());
          return new Cohort.Learnt(fit.inSample(experiment, stage.workers()), fit.slopeCounts());
        });
  }

  private Fit learn(
      Cohort.Split split, Context context, BiFunction<Experiment, Context, Cohort.Learnt> learner) {
    boolean both = divisorTarget != NOT_LEARNT;
    Cohort.Learnt main =
        learner.apply(cohort.experiment(target), both ? context.portion(0, 2) : context);
    Predictions ofDivisor =
        both
            ? split
                .divisors
                .computeIfAbsent(
                    divisorTarget,
                    place -> learner.apply(cohort.experiment(place), context.portion(1, 2)))
                .predictions()
            : null;
    // Each slice has its cells by block, whose outcome is measured once for all repeats.
    Forecast.Observed observed =
        (cells, slice) ->
            slice != Slice.WHOLE || cells == cohort.byBlock()
                ? unadjusted(slice)
                : measure(cells, response);
    return new Forecast(main.predictions(), ofDivisor, pilot.multiples())
        .toFit(
            cohort,
            split,
            observed,
            main.predictions().byFold() && split.actsAsBlocks ? Strata.FOLDS : Strata.BLOCKS,
            main.spent());
  }

  private static Measurements measure(RowCells cells, Response response) {
    return cells.measureBoth(response.values(), response.divisor());
  }
}
