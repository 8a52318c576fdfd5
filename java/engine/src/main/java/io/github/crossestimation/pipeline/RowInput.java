package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.estimand.Metric;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.missing.Dropout;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;

/** A study's rows. */
public final class RowInput implements Input {
  private final Study study;
  private final Options options;
  private final List<Outcome> outcomes;

  /** The outcomes that have missing or censored values to be modelled. */
  private final BitSet modelled = new BitSet();

  private final BitSet countedRows = new BitSet();
  private final BitSet countedUnits = new BitSet();

  public RowInput(Study study, Options options) {
    this.study = study;
    this.options = options;
    study.requireSupported();
    outcomes = study.outcomes();
    for (int k = 0; k < outcomes.size() && study.modelsMissing(); k++) {
      modelled.set(k, ModelledSource.isNeeded(study, outcomes.get(k)));
    }
    if (study.modelsDropout()) {
      DropoutSource.requireVisits(study);
      int[] rows = study.eligibleRows();
      for (int k = 0; k < outcomes.size(); k++) {
        modelled.set(k, Arrays.stream(rows).anyMatch(outcomes.get(k)::isMissing));
      }
    }
    requireSomeTake(options.contrast());
    Design design = study.design();
    study.factors().requireUnconfounded(design.cellCounts());
    if (options.folds() != null) {
      Require.length("folds", options.folds().ofRows().length, design.rows(), "row");
    }
    if (isJoint()) {
      // A joint covariance keeps every unit's deviations until the end.
      double results = outcomes.size() * (1.0 + study.subgroups().size());
      Heap.require(
          8.0 * results * design.units() * (3 + design.arms() * Math.max(1.0, options.repeats())),
          "The joint covariance of "
              + outcomes.size()
              + " outcomes with their subgroups, on "
              + design.units()
              + " units,");
    }
  }

  /** A kind that has a scale of its own keeps it beside others that take the contrast. */
  private void requireSomeTake(Contrast contrast) {
    if (outcomes.stream().allMatch(outcome -> outcome.metric().declines(contrast) != null)) {
      Metric metric = outcomes.get(0).metric();
      throw new IllegalArgumentException(
          "The contrast \""
              + contrast.name().toLowerCase(Locale.ROOT)
              + "\" is not supported for "
              + metric.label()
              + ". "
              + metric.declines(contrast));
    }
  }

  @Override
  public List<String> outcomes() {
    return outcomes.stream().map(Outcome::name).toList();
  }

  @Override
  public Factorial factors() {
    return study.factors();
  }

  @Override
  public boolean hasSubgroups() {
    return !study.subgroups().isEmpty();
  }

  @Override
  public int[] scopeOf(int outcome) {
    return modelled.get(outcome) ? study.eligibleRows() : study.rowsWith(outcomes.get(outcome));
  }

  @Override
  public IntFunction<Source> open(int[] rows, Workers workers) {
    RowCohort cohort =
        new RowCohort(
            study.covariates().pick(rows), study.design(rows), study.subgroups(), workers);
    Design pooled = cohort.design.pooled();
    boolean[] compares = new boolean[pooled.blocks()];
    for (int block = 0; block < compares.length; block++) {
      compares[block] = pooled.comparesArms(block);
    }
    for (int k = 0; k < rows.length; k++) {
      if (compares[pooled.blockOfRow()[k]]) {
        countedRows.set(rows[k]);
        countedUnits.set(study.design().unitOfRow()[rows[k]]);
      }
    }
    if (study.modelsDropout() && !modelled.isEmpty()) {
      Dropout dropout =
          new Dropout(
              outcomes,
              cohort.covariates,
              cohort.design,
              options.repeats(),
              Context.of(options.seed(), workers).silent());
      return k ->
          modelled.get(k)
              ? new DropoutSource(study, k, dropout, cohort, options.learner())
              : new RowSource(cohort, outcomes.get(k), options.learner());
    }
    return k ->
        modelled.get(k)
            ? new ModelledSource(study, outcomes.get(k), cohort, options)
            : new RowSource(cohort, outcomes.get(k), options.learner());
  }

  @Override
  public Findings.Size size() {
    return new Findings.Size(countedRows.cardinality(), countedUnits.cardinality());
  }
}
