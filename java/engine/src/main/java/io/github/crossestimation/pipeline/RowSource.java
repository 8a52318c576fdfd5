package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.CensoringCheck;
import io.github.crossestimation.checks.ClusterSizeCheck;
import io.github.crossestimation.checks.Notes;
import io.github.crossestimation.checks.OutcomeChecks;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.estimand.Censoring;
import io.github.crossestimation.estimand.Estimand;
import io.github.crossestimation.estimand.Linearization;
import io.github.crossestimation.estimand.Metric;
import io.github.crossestimation.estimand.Response;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.learn.LinearFit;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.RowCells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** One outcome on a cohort's rows. */
public final class RowSource extends Source {
  private final RowCohort cohort;
  private final Design design;
  private final Outcome outcome;
  private final Response response;
  final Linearization linearization;

  /** The place, among the cohort's targets, of the linearized outcome. */
  private final int target;

  /** The places of the outcome's later columns, as far as they are learnt too. */
  private final int[] laterTargets;

  /** By slice. These do not depend on the folds, so every repeat and member shares them. */
  private final Map<Integer, Measured> slices = new HashMap<>();

  /** {@code slopes} are as in {@link RowPredictions}; null if the predictions serve as they are. */
  private record Measured(
      Measurements unadjusted, Estimand estimand, double @Nullable [][] slopes) {}

  RowSource(RowCohort cohort, Outcome outcome, Learner learner) {
    this.cohort = cohort;
    this.outcome = outcome;
    design = cohort.design;
    design.pooled().cellCounts().requireComparableArms();
    response = outcome.on(design);
    List<double[]> columns = response.columns();
    boolean fixed = learner.traits().contains(Trait.FITTED_ELSEWHERE);
    boolean relative = outcome.metric().isRelative();
    if (fixed && relative && !learner.traits().contains(Trait.NO_ADJUSTMENT)) {
      throw new IllegalArgumentException(
          "A model that was fitted elsewhere is not supported for "
              + outcome.metric().label()
              + ", since it does not predict on that scale. Give its predictions as a covariate.");
    }
    linearization =
        columns.size() == 1 || fixed || relative || learner.traits().contains(Trait.BINARY)
            ? Linearization.none(relative ? 1 : columns.size(), design.arms())
            : outcome
                .metric()
                .linearize(JointMeans.of(unadjusted(Slice.WHOLE)), design.armLabels());
    target = cohort.enrol(linearization.apply(columns, design.armOfRow()));
    laterTargets =
        columns.stream()
            .skip(1)
            .takeWhile(column -> !fixed && !relative && !Descriptives.isConstant(column))
            .mapToInt(cohort::enrol)
            .toArray();
  }

  /** An experiment's one outcome. */
  public static RowSource of(Experiment experiment, Workers workers) {
    return new RowSource(
        new RowCohort(experiment.covariates(), experiment.design(), List.of(), workers),
        Outcome.of(experiment),
        Learner.none());
  }

  @Override
  TrialDescription inspect(Learner learner, Notes notes) {
    cohort.inspect(learner, notes);
    return describe(cohort, notes);
  }

  /**
   * Checks this outcome, and describes it as that of a cohort, which may also hold rows that lack
   * it.
   */
  TrialDescription describe(RowCohort about, Notes notes) {
    Metric metric = outcome.metric();
    metric.requireUsable(response.columns());
    OutcomeChecks.run(cohort.experiment(target), response, cohort.leaks(), notes);
    // A ratio of totals with no covariates is already the analysis that the warning would advise.
    if (metric.averagesRows() || about.covariates.features().size() > 0) {
      ClusterSizeCheck.run(about.design, notes);
    }
    Censoring censoring =
        design.isBlocked() && about == cohort ? metric.censoring(response.recorded()) : null;
    if (censoring != null) {
      CensoringCheck.run(censoring, design, notes);
    }
    double[] values = response.columns().get(0);
    double[] range = response.estimand().range(Descriptives.range(values));
    IntPredicate hadEvent = metric.events(response.recorded());
    return new TrialDescription(
        about.design.cellCounts(),
        metric,
        linearization,
        range,
        metric.proportion(
            range,
            () -> Arrays.stream(values).allMatch(value -> value == range[0] || value == range[1])),
        design.weights() != null,
        about != cohort,
        about.slices(),
        hadEvent == null ? List.of() : cohort.count(hadEvent),
        about.balance());
  }

  @Override
  public Measurements unadjusted(int slice) {
    return measured(slice).unadjusted();
  }

  @Override
  Estimand estimand(int slice) {
    return measured(slice).estimand();
  }

  private Measured measured(int slice) {
    return slices.computeIfAbsent(
        slice,
        unused -> {
          if (slice == Slice.WHOLE) {
            return measure(response, design, cohort.byBlock(), response.columns().get(0));
          }
          Subgroup subgroup = cohort.subgroups.get(slice - 1);
          Subgroup.Part part = subgroup.require();
          double[] learnt = PlainArrays.pick(response.columns().get(0), subgroup.rows());
          return measure(outcome.on(part.design()), part.design(), part.cells(), learnt);
        });
  }

  private static Measured measure(Response own, Design part, RowCells cells, double[] learnt) {
    return new Measured(
        cells.unadjusted(own.columns()),
        own.estimand(),
        own.metric().isRelative() ? RowPredictions.slopes(own.columns(), learnt, part) : null);
  }

  @Override
  int foldCount(Learner learner, Options options, Notes notes) {
    return cohort.foldCount(cohort.experiment(target), learner, options, notes);
  }

  @Override
  int repeats(Learner learner, Options options) {
    return RowCohort.repeats(cohort.experiment(target), learner, options);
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

  private Fit crossFit(Learner learner, RowCohort.Split split, Context context) {
    return learn(
        split,
        context,
        (experiment, stage) ->
            RowCohort.Learnt.of(Predictions.from(learner, experiment, split.folds, stage), design));
  }

  @Override
  Fit plugIn(LinearLearner learner, int folds, Options options, Context context) {
    RowCohort.Split split =
        cohort.split(cohort.experiment(target), learner, folds, options, context);
    return learn(
        split,
        context,
        (experiment, stage) -> {
          LinearFit fit =
              learner.fit(LinearData.plugIn(experiment, split.folds, stage), stage.workers());
          return new RowCohort.Learnt(fit.inSample(experiment, stage.workers()), fit.slopeCounts());
        });
  }

  private Fit learn(
      RowCohort.Split split,
      Context context,
      BiFunction<Experiment, Context, RowCohort.Learnt> learner) {
    int columns = 1 + laterTargets.length;
    RowCohort.Learnt main = learner.apply(cohort.experiment(target), context.portion(0, columns));
    List<Predictions> learnt = new ArrayList<>(List.of(main.predictions()));
    for (int later : laterTargets) {
      Context stage = context.portion(learnt.size(), columns);
      learnt.add(
          split
              .laterColumns
              .computeIfAbsent(later, place -> learner.apply(cohort.experiment(place), stage))
              .predictions());
    }
    // Each slice has its cells by block, whose outcome is measured once for all repeats.
    RowPredictions.Observed observed =
        (cells, slice) ->
            slice != Slice.WHOLE || cells == cohort.byBlock()
                ? unadjusted(slice)
                : cells.unadjusted(response.columns());
    return new RowPredictions(learnt, linearization, slice -> measured(slice).slopes())
        .toFit(
            cohort,
            split,
            observed,
            main.predictions().byFold() && split.actsAsBlocks ? Strata.FOLDS : Strata.BLOCKS,
            main.spent());
  }
}
