package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.CensoringCheck;
import io.github.crossestimation.checks.ClusterSizeCheck;
import io.github.crossestimation.checks.OutcomeChecks;
import io.github.crossestimation.estimand.Censoring;
import io.github.crossestimation.estimand.CurvePoint;
import io.github.crossestimation.estimand.Kind;
import io.github.crossestimation.estimand.Response;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.trial.Notes;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One outcome on a cohort's rows. Where its missing values are modelled, its unadjusted form is
 * that of the complete cases, and the fits adjust the columns that the model completes.
 */
final class RowSource extends Source {
  private final RowCohort cohort;
  private final RowColumns seen;
  private final Fitter fitter;

  /** Notes what is doubtful in a model of missing outcomes, before any fit. */
  private final Consumer<Notes> doubts;

  RowSource(RowCohort cohort, RowColumns seen, Fitter fitter, Consumer<Notes> doubts) {
    this.cohort = cohort;
    this.seen = seen;
    this.fitter = fitter;
    this.doubts = doubts;
  }

  /** An outcome that all the cohort's rows have. */
  static RowSource complete(RowColumns columns) {
    return new RowSource(columns.cohort, columns, columns, notes -> {});
  }

  @Override
  TrialDescription describe(Learner learner, Notes notes) {
    cohort.inspect(learner, notes);
    doubts.accept(notes);
    check(notes);
    Response response = seen.response;
    double[] values = response.columns().get(0);
    double[] range = response.estimand().range(Descriptives.range(values));
    BooleanSupplier isBinary =
        () -> Arrays.stream(values).allMatch(value -> value == range[0] || value == range[1]);
    IntPredicate hadEvent = response.metric().events(response.recorded());
    return new TrialDescription(
        cohort.design.name(),
        cohort.design.cellCounts(),
        response.metric(),
        seen.linearization,
        range,
        response.metric().proportion(range, isBinary),
        seen.cohort.design.weights() != null,
        modelsMissing(),
        cohort.slices(),
        hadEvent == null ? List.of() : seen.cohort.count(hadEvent),
        cohort.balance(),
        onCurve(),
        fitter.missingRows());
  }

  private @Nullable OnCurve onCurve() {
    CurvePoint point = seen.outcome.point();
    if (point == null) {
      return null;
    }
    double[] times = seen.response.recorded().get(0);
    return new OnCurve(point, seen.cohort.count(row -> times[row] >= point.horizon()));
  }

  private void check(Notes notes) {
    Response response = seen.response;
    OutcomeChecks.run(seen.experiment(), response, seen.cohort.leaks(), notes);
    // A ratio of totals with no covariates is already the analysis that the warning would advise.
    if (!response.metric().kind().is(Kind.Property.RATIO_OF_TOTALS)
        || cohort.covariates.features().size() > 0) {
      ClusterSizeCheck.run(cohort.design, notes);
    }
    if (cohort.design.isBlocked() && !modelsMissing()) {
      Censoring censoring = response.metric().censoring(response.recorded());
      if (censoring != null) {
        CensoringCheck.run(censoring, cohort.design, notes);
      }
    }
  }

  private boolean modelsMissing() {
    return seen.cohort != cohort;
  }

  @Override
  Observed unadjusted(int slice) {
    return seen.of(slice).byBlock();
  }

  @Override
  boolean hasRows() {
    return true;
  }

  @Override
  int foldCount(Learner learner, Options options, Notes notes) {
    return cohort.foldCount(fitter.experiment(), learner, options, notes);
  }

  @Override
  int repeats(Learner learner, Options options) {
    return options.folds() != null
        ? options.splits().size()
        : cohort.splits(learner, fitter.experiment()).repeats();
  }

  @Override
  Fit fit(FitPlan plan, Options options, Context context) {
    return fitter.fit(plan, options, context);
  }

  @Override
  @Nullable Fit withoutLearner(FitPlan plan) {
    return modelsMissing() ? fitter.withoutLearner(plan) : null;
  }

  @Override
  FittedRows unadjustedRows() {
    return seen.withoutLearner(FitPlan.once(Learner.none(), 0)).rows();
  }
}
