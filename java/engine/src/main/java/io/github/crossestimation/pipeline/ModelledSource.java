package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.Notes;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.estimand.Censoring;
import io.github.crossestimation.estimand.Estimand;
import io.github.crossestimation.estimand.Response;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.missing.AipwOutcome;
import io.github.crossestimation.missing.BlockLevels;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.Measurements;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An outcome with missing or censored values, which each repeat replaces with AIPW pseudo-outcomes.
 * Its unadjusted form is that of the complete cases.
 */
final class ModelledSource extends Source {
  private final Study study;
  private final Outcome outcome;
  private final RowCohort cohort;
  private final RowSource completeCases;
  private final boolean censored;
  private final Estimand estimand;

  /** Of the linearized outcome, and then of each later column. */
  private final List<AipwOutcome> columns = new ArrayList<>();

  private final IdentityHashMap<Subgroup, ModelledSource> subgroups = new IdentityHashMap<>();

  /** Only the first repeat is told of, since each would give counts of its own. */
  private Notes ofRepeat = new Notes();

  ModelledSource(Study study, Outcome outcome, RowCohort cohort, Options options) {
    if (!options.crossFit()) {
      throw new IllegalArgumentException(
          "A model of missing outcomes is not supported without cross-fitting.");
    }
    this.study = study;
    this.outcome = outcome;
    this.cohort = cohort;
    Design design = cohort.design;
    completeCases = new RowSource(cohort.completeCases(study, outcome), outcome, options.learner());
    List<double[]> recorded = outcome.recorded(design);
    Response response =
        outcome
            .metric()
            .respond(
                recorded,
                design,
                () ->
                    new AipwOutcome(cohort.covariates, design, recorded.get(0), null)
                        .inversePropensities(Context.of(options.seed(), cohort.workers).silent()));
    estimand = response.estimand();
    Censoring censoring = outcome.metric().censoring(response.recorded());
    censored = censoring != null;
    List<double[]> values = new ArrayList<>(response.columns());
    if (censoring != null) {
      values.set(0, censoring.values());
    }
    values.set(0, completeCases.linearization.apply(values, design.armOfRow()));
    for (double[] column : values) {
      columns.add(
          new AipwOutcome(cohort.covariates, design, column, columns.isEmpty() ? censoring : null));
    }
  }

  /** Whether some row lacks the outcome, or was censored before its value was known. */
  static boolean isNeeded(Study study, Outcome outcome) {
    outcome.metric().requireModellable();
    int[] rows = study.eligibleRows();
    boolean anyMissing = Arrays.stream(rows).anyMatch(outcome::isMissing);
    Censoring censoring = outcome.metric().censoring(outcome.columns());
    if (censoring == null) {
      return anyMissing;
    }
    if (anyMissing) {
      throw new IllegalArgumentException(
          "A model of missing outcomes is not supported for censored times that are missing. Give a"
              + " row that was lost the time at which it was last seen, as censored.");
    }
    return Arrays.stream(rows).anyMatch(row -> Double.isNaN(censoring.values()[row]));
  }

  @Override
  TrialDescription inspect(Learner learner, Notes notes) {
    ofRepeat = notes;
    cohort.inspect(learner, notes);
    if (censored) {
      notes.note(
          "Censoring was modelled on the covariates; the unadjusted effect is Kaplan-Meier's, which"
              + " does not allow for them.");
    }
    BlockLevels.noteThin(cohort.design, columns.get(0)::isSeen, notes);
    return completeCases.describe(cohort, notes);
  }

  @Override
  Measurements unadjusted(int slice) {

    return completeCases.unadjusted(slice);
  }

  @Override
  Estimand estimand(int slice) {
    return completeCases.estimand(slice);
  }

  @Override
  Estimand fittedEstimand(int slice) {
    ModelledSource own =
        slice == Slice.WHOLE ? this : subgroups.get(cohort.subgroups.get(slice - 1));
    return own == null ? estimand(slice) : own.estimand;
  }

  @Override
  int foldCount(Learner learner, Options options, Notes notes) {
    return cohort.foldCount(columns.get(0).experiment(), learner, options, notes);
  }

  @Override
  int repeats(Learner learner, Options options) {
    return RowCohort.repeats(columns.get(0).experiment(), learner, options);
  }

  @Override
  Fit crossFit(Learner learner, int folds, Options options, Context context) {
    RowCohort.Split split =
        cohort.split(columns.get(0).experiment(), learner, folds, options, context);
    Folds forPropensities =
        folds < 2 ? AipwOutcome.usualFolds(cohort.design, context) : split.folds;
    List<AipwOutcome.Models> models = new ArrayList<>();
    for (AipwOutcome column : columns) {
      // A model from elsewhere is one of the first column.
      boolean fits = models.isEmpty() || !learner.traits().contains(Trait.FITTED_ELSEWHERE);
      models.add(
          column.fit(fits ? learner : Learner.none(), split.folds, forPropensities, context));
    }
    models.get(0).warnings().forEach(ofRepeat::warn);
    List<Predictions> learnt = models.stream().map(AipwOutcome.Models::predictions).toList();
    Fit fit =
        new RowPredictions(learnt, completeCases.linearization, slice -> null)
            .toFit(
                cohort,
                split,
                (cells, slice) -> cells.unadjusted(pseudoOutcomes(models, slice)),
                Strata.BLOCKS,
                RowCohort.Learnt.of(learnt.get(0), cohort.design).spent());
    List<@Nullable Fit> apart = new ArrayList<>();
    for (Subgroup subgroup : cohort.subgroups) {
      apart.add(fitAlone(subgroup, learner, options.withAnyFolds(), context.silent()));
    }
    ofRepeat = new Notes();
    return fit.withSubgroups(
        slice -> {
          Fit own = apart.get(slice - 1);
          if (own == null && outcome.metric().isRelative()) {
            throw new Inestimable(
                "It has too few rows for its own models of the missing outcomes.", "");
          }
          return own == null ? fit.ofSlice(slice) : own.ofSlice(Slice.WHOLE);
        });
  }

  private List<double[]> pseudoOutcomes(List<AipwOutcome.Models> models, int slice) {
    Subgroup subgroup = slice == Slice.WHOLE ? null : cohort.subgroups.get(slice - 1);
    Design part = subgroup == null ? cohort.design : subgroup.require().design();
    int[] rows = subgroup == null ? PlainArrays.indices(part.rows()) : subgroup.rows();
    List<double[]> values = new ArrayList<>();
    for (int c = 0; c < columns.size(); c++) {
      values.add(columns.get(c).pseudoOutcomes(models.get(c), part, rows));
    }
    values.set(0, completeCases.linearization.undo(values, part.armOfRow()));
    return values;
  }

  /**
   * Models that are right for the whole trial need not be within a subgroup, so it gets its own.
   * Null if it needs none, or is too small for them and must make do with the trial's.
   */
  private @Nullable Fit fitAlone(
      Subgroup subgroup, Learner learner, Options options, Context context) {
    Notes notes = ofRepeat.within(subgroup.slice().label());
    try {
      if (!subgroups.containsKey(subgroup)) {
        Covariates own = cohort.covariates.pick(subgroup.rows());
        RowCohort alone =
            new RowCohort(own, subgroup.require().design(), List.of(), cohort.workers);
        subgroups.put(subgroup, new ModelledSource(study, outcome, alone, options));
      }
      ModelledSource source = Objects.requireNonNull(subgroups.get(subgroup));
      if (!outcome.metric().isRelative()
          && Descriptives.isConstant(source.columns.get(0).experiment().outcomes())) {
        return null;
      }
      source.ofRepeat = notes;
      int folds = source.foldCount(learner, options, new Notes());
      if (folds >= 2) {
        return source.crossFit(learner, learner.usesFolds() ? folds : 0, options, context);
      }
    } catch (Inestimable tooSmall) {
      if (!subgroups.containsKey(subgroup)) {
        return null; // It has no estimate either, which its report explains.
      }
    }
    if (outcome.metric().isRelative()) {
      return null; // The whole trial's columns mean nothing here.
    }
    notes.warn(
        "It is too small for its own models of the missing outcomes. Those of the whole trial stand"
            + " in, and the interval may be too short.");
    return null;
  }

  @Override
  Fit plugIn(LinearLearner learner, int folds, Options options, Context context) {
    throw new IllegalStateException("The constructor refuses this before any work.");
  }
}
