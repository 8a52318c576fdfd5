package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.data.FoldDealer;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Response;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.learn.LinearFit;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.RowCells;
import java.util.ArrayList;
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
  private final Question question;
  private final Response response;
  private final Pilot pilot;

  /** The places, among the cohort's targets, of what is learnt. */
  private final int target;

  private final int divisorTarget;

  /** By slice. These do not depend on the folds, so every repeat and member shares them. */
  private final Map<Integer, Measurements> unadjusted = new HashMap<>();

  /**
   * @param response gives the outcome on the cohort's design, or on a subgroup's
   */
  record Question(String outcome, Factorial factors, Function<Design, Response> response) {}

  RowSource(Cohort cohort, Question question, Learner learner) {
    this.cohort = cohort;
    this.question = question;
    design = cohort.design;
    response = question.response().apply(design);
    double[] divisor = response.divisor();
    boolean fixed = learner.traits().contains(Trait.FITTED_ELSEWHERE);
    if (divisor != null) {
      BlockChecks.requireComparable(design);
    }
    pilot =
        divisor == null || fixed || learner.traits().contains(Trait.TWO_VALUED)
            ? Pilot.none(response.measure(), design.arms())
            : Pilot.of(
                response.measure(), JointMeans.of(unadjusted(Slice.WHOLE)), design.armLabels());
    target = cohort.enrol(response.less(pilot.multiples(), design.armOfRow()));
    divisorTarget =
        divisor == null || fixed || Vectors.isConstant(divisor)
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
    BlockChecks.run(design, notes);
    cohort.requireFewEnoughColumns(learner);
    OutcomeChecks.run(cohort.experiment(target), response, cohort.leaks(), notes);
    List<Slice> slices = new ArrayList<>(List.of(Slice.of("", Slice.OVERALL, design)));
    for (Subgroup subgroup : cohort.subgroups) {
      slices.add(subgroup.slice());
      if (subgroup.part() != null && !subgroup.remark().isEmpty()) {
        notes.within(subgroup.slice(), subgroup.remark());
      }
    }
    double[] range = Vectors.range(response.values());
    return new Trial(
        design.name(),
        design.unitName(),
        design.armLabels(),
        question.factors(),
        question.outcome(),
        pilot,
        design.weights() != null,
        slices,
        range[0],
        range[1],
        cohort.covariates.names(),
        cohort.covariates.features().names(),
        cohort.statistics());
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
    if (options.folds() != null) {
      options.folds().requireFit(design);
    }
    if (options.foldCount() != Options.BY_SIZE) {
      return options.foldCount();
    }
    int count = learner.splits(cohort.experiment(target)).folds();
    if (design.unitsInSmallestArm() <= FoldDealer.TINY_ARM) {
      notes.notes.add(Notes.tinyArm(design, count));
    }
    return count;
  }

  @Override
  int repeats(Learner learner, Options options) {
    return options.folds() != null ? 1 : learner.splits(cohort.experiment(target)).repeats();
  }

  @Override
  Fit crossFit(Learner learner, int folds, Options options, Context context) {
    return crossFit(learner, split(learner, folds, options, context), context);
  }

  public Fit crossFit(Learner learner, Folds folds, Context context) {
    return crossFit(learner, cohort.split(context.seed(), () -> folds), context);
  }

  private Fit crossFit(Learner learner, Cohort.Split split, Context context) {
    return learn(
        split,
        context,
        (experiment, stage) -> {
          Predictions predictions = Predictions.from(learner, experiment, split.folds, stage);
          double[] spent = new double[design.arms()];
          for (int arm = 0; arm < spent.length; arm++) {
            spent[arm] = predictions.slopesSpent() * design.unitsInArm(arm) / design.units();
          }
          return new Cohort.Learnt(predictions, spent);
        });
  }

  @Override
  Fit plugIn(LinearLearner learner, int folds, Options options, Context context) {
    Cohort.Split split = split(learner, folds, options, context);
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
    return fit(main.predictions(), ofDivisor, split, main.spent());
  }

  private Fit fit(
      Predictions predictions,
      @Nullable Predictions ofDivisor,
      Cohort.Split split,
      double[] spent) {
    List<Fit> members = new ArrayList<>();
    for (Diagnostics.Member member : predictions.diagnostics().members()) {
      members.add(fit(member.predictions(), ofDivisor, split, new double[spent.length]));
    }
    Forecast forecast =
        new Forecast(
            predictions.byArm(), ofDivisor == null ? null : ofDivisor.byArm(), pilot.multiples());
    return new Fit(
        strata -> {
          RowCells cells = cohort.cells(strata, split);
          return forecast.beside(
              cells == cohort.byBlock() ? unadjusted(Slice.WHOLE) : measure(cells, response),
              cells);
        },
        slice -> {
          Subgroup subgroup = cohort.subgroups.get(slice - 1);
          return forecast
              .pick(subgroup.rows())
              .beside(unadjusted(slice), subgroup.require().cells());
        },
        predictions.byFold() && split.actsAsBlocks ? Strata.FOLDS : Strata.BLOCKS,
        spent,
        predictions.diagnostics(),
        members,
        predictions.culprit());
  }

  private Cohort.Split split(Learner learner, int count, Options options, Context context) {
    return cohort.split(
        context.seed(),
        () -> {
          if (count < 2) {
            return Folds.single(design.rows());
          }
          return options.folds() != null
              ? options.folds()
              : learner
                  .splits(cohort.experiment(target))
                  .dealer()
                  .deal(count, Rng.derive(context.seed(), -1));
        });
  }

  private static Measurements measure(RowCells cells, Response response) {
    double[] divisor = response.divisor();
    return Measurements.unadjusted(cells.layout(), cells.measure(response.values()))
        .over(
            divisor == null
                ? null
                : Measurements.unadjusted(cells.layout(), cells.measure(divisor)));
  }
}
