package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Censoring;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.FoldDealer;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Response;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.scores.Measurements;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An outcome with missing values, which each repeat makes whole anew. Its unadjusted form is that
 * of the complete cases.
 */
final class ModelledSource extends Source {
  private final Cohort cohort;
  private final RowSource completeCases;
  private final Completion remainder;
  private final @Nullable Completion divisor;

  /** Null once the first repeat has told of its bounded weights. */
  private @Nullable Notes toTell;

  /** Makes the source of a subgroup alone. */
  private final Function<Subgroup, ModelledSource> ofSubgroup;

  private final IdentityHashMap<Subgroup, ModelledSource> subgroups = new IdentityHashMap<>();
  private final boolean censored;

  private ModelledSource(
      Cohort cohort,
      RowSource completeCases,
      @Nullable Censoring censoring,
      Function<Subgroup, ModelledSource> ofSubgroup) {
    this.cohort = cohort;
    this.completeCases = completeCases;
    this.ofSubgroup = ofSubgroup;
    censored = censoring != null;
    Response response = completeCases.question.response().apply(cohort.design);
    if (censoring != null) {
      response = response.withValues(censoring.values());
    }
    remainder =
        new Completion(
            cohort.covariates,
            cohort.design,
            response.less(completeCases.pilot.multiples(), cohort.design.armOfRow()),
            censoring);
    double[] other = response.divisor();
    divisor = other == null ? null : new Completion(cohort.covariates, cohort.design, other, null);
  }

  /** {@code variables} are those of the cohort's subgroups. */
  static ModelledSource of(
      Study study,
      Outcome outcome,
      Cohort cohort,
      List<Factor> variables,
      RowSource.Question question,
      Learner learner) {
    int[] rows = cohort.design.lineage().rows();
    int[] seen =
        Arrays.stream(study.rowsWith(outcome))
            .filter(row -> Arrays.binarySearch(rows, row) >= 0)
            .toArray();
    Cohort complete =
        new Cohort(study.covariates().pick(seen), study.design(seen), variables, cohort.workers);
    return new ModelledSource(
        cohort,
        new RowSource(complete, question, learner),
        study.censoring(outcome, cohort.design),
        subgroup -> {
          Covariates own = cohort.covariates.pick(subgroup.rows());
          Cohort alone = new Cohort(own, subgroup.require().design(), List.of(), cohort.workers);
          return of(study, outcome, alone, List.of(), question, learner);
        });
  }

  @Override
  Trial inspect(Learner learner, Notes notes) {
    toTell = notes;
    cohort.inspect(learner, notes);
    if (censored) {
      notes.notes.add(
          "Censoring was modelled on the covariates; the unadjusted effect is Kaplan-Meier's, which"
              + " does not allow for them.");
    }
    int thin = cohort.design.isBlocked() ? remainder.thinBlocks() : 0;
    if (thin > 0) {
      notes.notes.add(
          thin
              + " of the "
              + cohort.design.blocks()
              + " blocks have too few outcomes seen in some arm to stand for those missing. Other"
              + " blocks stand in, which is right only if the covariates account for who is missing"
              + " there.");
    }
    return completeCases.describe(cohort, notes);
  }

  @Override
  Measurements unadjusted(int slice) {
    if (slice != Slice.WHOLE) {
      cohort.subgroups.get(slice - 1).require();
    }
    return completeCases.unadjusted(slice);
  }

  @Override
  boolean hasRows() {
    return true;
  }

  @Override
  int foldCount(Learner learner, Options options, Notes notes) {
    return Cohort.foldCount(remainder.experiment(), learner, options, notes);
  }

  @Override
  int repeats(Learner learner, Options options) {
    return Cohort.repeats(remainder.experiment(), learner, options);
  }

  @Override
  Fit crossFit(Learner learner, int folds, Options options, Context context) {
    Cohort.Split split = cohort.split(remainder.experiment(), learner, folds, options, context);
    Folds forChances = split.folds;
    FoldDealer dealer = FoldDealer.of(cohort.design);
    if (folds < 2 && dealer.defaultCount() > 1) {
      forChances = dealer.deal(dealer.defaultCount(), Rng.derive(context.seed(), -1));
    }
    Completion.Done main = remainder.run(learner, split.folds, forChances, context);
    Learner forDivisor =
        learner.traits().contains(Trait.FITTED_ELSEWHERE) ? Learner.none() : learner;
    Completion.Done other =
        divisor == null ? null : divisor.run(forDivisor, split.folds, forChances, context);

    double[] multiples = completeCases.pilot.multiples();
    Forecast.Observed observed =
        (cells, slice) -> {
          Subgroup subgroup = slice == Slice.WHOLE ? null : cohort.subgroups.get(slice - 1);
          Design part = subgroup == null ? cohort.design : subgroup.require().design();
          int[] rows = subgroup == null ? PlainArrays.indices(part.rows()) : subgroup.rows();
          double[] values = remainder.whole(main, part, rows);
          double[] ofDivisor =
              divisor == null || other == null ? null : divisor.whole(other, part, rows);
          for (int k = 0; ofDivisor != null && k < values.length; k++) {
            values[k] += multiples[part.armOfRow()[k]] * ofDivisor[k];
          }
          return cells.measureBoth(values, ofDivisor);
        };
    Fit fit =
        new Forecast(main.predictions(), other == null ? null : other.predictions(), multiples)
            .toFit(
                cohort,
                split,
                observed,
                Strata.BLOCKS,
                Cohort.Learnt.of(main.predictions(), cohort.design).spent());
    List<@Nullable Fit> apart = new ArrayList<>();
    for (Subgroup subgroup : cohort.subgroups) {
      apart.add(fitAlone(subgroup, learner, options, context));
    }
    tellOfBound(main.bounded());
    return fit.withSubgroups(
        slice -> {
          Fit own = apart.get(slice - 1);
          return own == null ? fit.ofSlice(slice) : own.ofSlice(Slice.WHOLE);
        });
  }

  /**
   * Models that are right for the whole trial need not be within a subgroup, so it gets its own.
   * Null if it is too small for them, and must make do with the trial's.
   */
  private @Nullable Fit fitAlone(
      Subgroup subgroup, Learner learner, Options asked, Context context) {
    Notes own = new Notes();
    Fit fit = null;
    try {
      ModelledSource source = subgroups.computeIfAbsent(subgroup, ofSubgroup);
      if (Descriptives.isConstant(source.remainder.experiment().outcomes())) {
        return null;
      }
      source.toTell = own;
      Options options = asked.withAnyFolds();
      int folds = source.foldCount(learner, options, new Notes());
      if (folds >= 2) {
        fit = source.crossFit(learner, learner.usesFolds() ? folds : 0, options, context.silent());
      }
    } catch (Inestimable tooSmall) {
      if (!subgroups.containsKey(subgroup)) {
        return null; // It has no estimate either, which its report explains.
      }
    }
    if (fit == null) {
      own.warnings.add(
          "It is too small for its own models of the missing outcomes. Those of the whole trial"
              + " stand in, and the interval may be too short.");
    }
    for (String warning : own.warnings) {
      if (toTell != null) {
        toTell.within(subgroup.slice(), warning);
      }
    }
    return fit;
  }

  @Override
  Fit plugIn(LinearLearner learner, int folds, Options options, Context context) {
    throw new IllegalStateException("The pipeline refuses this before any work.");
  }

  /** Of the first repeat, since each has a count of its own. */
  private void tellOfBound(int rows) {
    if (toTell != null && rows > 0) {
      toTell.warnings.add(
          "In "
              + rows
              + (rows == 1 ? " row" : " rows")
              + " the chance of being seen is so small that the weight was bounded, at "
              + SeenChances.MOST_WEIGHT
              + " times its arm's average. For such rows the estimate rests on the model of the"
              + " outcome.");
    }
    toTell = null;
  }
}
