package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.CovariateBalance;
import io.github.crossestimation.checks.Leaks;
import io.github.crossestimation.checks.Notes;
import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.estimand.Estimand;
import io.github.crossestimation.estimand.Linearization;
import io.github.crossestimation.infer.Proportion;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.InfluentialRow;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.learn.LinearFit;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.moments.CellMoments;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.moments.PartStatistics;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.MomentCells;
import io.github.crossestimation.scores.QuadraturePoints;
import io.github.crossestimation.summary.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One outcome of a summary, whose moments serve linear learners as the rows would. */
final class SummarySource extends Source {
  private final SummaryCohort cohort;
  private final Summary.OutcomeEntry entry;
  private final CellCounts counts;
  private final Workers workers;

  /** By cell; null if this outcome needs no covariance with another or between subgroups. */
  private final @Nullable List<QuadraturePoints> shared;

  /** The first of the outcome's columns in the summary, and their number. */
  private final int column;

  private final int columnCount;
  private final Linearization linearization;

  SummarySource(
      SummaryCohort cohort, int outcome, @Nullable List<QuadraturePoints> shared, Workers workers) {
    this.cohort = cohort;
    this.shared = shared;
    this.workers = workers;
    counts = cohort.whole.counts;
    entry = cohort.whole.summary.outcomes().get(outcome);
    column = cohort.whole.summary.columnOf(outcome);
    columnCount = entry.metric().columnCount();
    linearization =
        columnCount == 1
            ? Linearization.none(1, counts.arms().size())
            : entry.metric().linearize(JointMeans.of(unadjusted(Slice.WHOLE)), counts.arms());
  }

  @Override
  TrialDescription inspect(Learner learner, Notes notes) {
    cohort.inspect(notes);
    if (cohort.whole.summary.marginal() && cohort.whole.summary.outcomes().size() > 1) {
      notes.note(
          "Aggregates do not say how the outcomes vary together, so their covariance is given as 0."
              + " Each effect is right by itself, but a sum or difference of two outcomes' is"
              + " not.");
    }
    List<String> names = cohort.encoding.names();
    Moments[] plain =
        Arrays.stream(cohort.byArm(CellMoments::plain)).map(this::encode).toArray(Moments[]::new);
    for (int k = 0; k < columnCount; k++) {
      Leaks.check(plain, names, names.size() + k).forEach(notes::warn);
    }
    double scale = cohort.whole.weightScale();
    Moments[][] weighted =
        Arrays.stream(cohort.byArm(CellMoments::weighted))
            .map(arm -> new Moments[] {encode(arm).reweighted(scale)})
            .toArray(Moments[][]::new);
    double[] range = entry.metric().range(new double[] {entry.least(), entry.most()});
    Proportion proportion = entry.metric().proportion(range, () -> isBinary(plain, names.size()));
    return new TrialDescription(
        counts,
        entry.metric(),
        linearization,
        range,
        proportion,
        cohort.whole.uneven,
        false,
        cohort.groups.stream().map(SummaryCohort.Group::slice).toList(),
        proportion != null && proportion.isShare()
            ? cohort.groups.stream().map(this::events).toList()
            : List.of(),
        new CovariateBalance(
            cohort.encoding.covariates(),
            names,
            cohort.encoding.sources(),
            PartStatistics.of(weighted)));
  }

  /** By arm, among the rows that a slice counts. */
  private long[] events(SummaryCohort.Group group) {
    SummaryPart part = group.part();
    double[] events = new double[counts.arms().size()];
    part.cells()
        .filter(cell -> !group.slice().isEstimable() || part.counts.comparesArms(part.block(cell)))
        .forEach(
            cell ->
                events[part.arm(cell)] +=
                    cell.moments().rows() * (entry.origin() + cell.moments().plain().mean(column)));
    return Arrays.stream(events).mapToLong(Math::round).toArray();
  }

  @Override
  Estimand estimand(int slice) {
    return entry.metric();
  }

  /** Only an outcome that is always at one of its extremes has the most variance for its mean. */
  private boolean isBinary(Moments[] arms, int outcome) {
    double span = entry.most() - entry.least();
    for (Moments arm : arms) {
      double mean = arm.mean(outcome) - (entry.least() - entry.origin());
      if (mean * (span - mean) - arm.scatter(outcome, outcome) / arm.weight()
          > 1e-12 * span * span) {
        return false;
      }
    }
    return true;
  }

  @Override
  Measurements unadjusted(int slice) {
    double[][] variables =
        IntStream.range(0, columnCount).mapToObj(this::recorded).toArray(double[][]::new);
    return measure(slice, Strata.BLOCKS, fold -> variables);
  }

  @Override
  boolean hasRows() {
    return false;
  }

  @Override
  int foldCount(Learner learner, Options options, Notes notes) {
    cohort.requireUsableFolds();
    return cohort.whole.summary.folds();
  }

  @Override
  int repeats(Learner learner, Options options) {
    return 1;
  }

  @Override
  Fit crossFit(Learner learner, int folds, Options options, Context context) {
    List<LinearFit> fits =
        learn(
            Objects.requireNonNull(learner.linearForm()),
            cohort.forLearning(this::targets, true, true),
            context);
    List<double[][]> byFold =
        IntStream.range(0, folds)
            .mapToObj(fold -> variables(fits, fit -> fit.withoutFold()[fold]))
            .toList();
    return toFit(
        byFold::get,
        cohort.foldsActAsBlocks() ? Strata.FOLDS : Strata.BLOCKS,
        new double[counts.arms().size()],
        fits.get(0));
  }

  @Override
  Fit plugIn(LinearLearner learner, int folds, Options options, Context context) {
    List<LinearFit> fits =
        learn(learner, cohort.forLearning(this::targets, folds >= 2, false), context);
    double[][] variables = variables(fits, LinearFit::onAllFolds);
    return toFit(fold -> variables, Strata.BLOCKS, fits.get(0).slopeCounts(), fits.get(0));
  }

  private Moments encode(Moments cell) {
    return cohort.encoding.encode(cell, column, columnCount);
  }

  /** As for rows, learners predict the linearized outcome, and then each later column. */
  private Moments targets(Moments cell, int arm) {
    Moments encoded = encode(cell);
    linearization.apply(encoded, arm);
    return encoded;
  }

  private List<LinearFit> learn(LinearLearner learner, LinearData data, Context context) {
    return IntStream.range(0, columnCount)
        .mapToObj(k -> learner.fit(data.about(k), context.workers().stage(k, columnCount)))
        .toList();
  }

  private double[] recorded(int which) {
    double[] coefficients = new double[cohort.origin.length];
    coefficients[column + which] = 1;
    return coefficients;
  }

  /**
   * As coefficients of the summary's columns: each of the outcome's, and its predictions by arm.
   */
  private double[][] variables(List<LinearFit> fits, Function<LinearFit, double[][]> slopesByArm) {
    List<double[][]> predictions = new ArrayList<>();
    for (LinearFit fit : fits) {
      predictions.add(
          Arrays.stream(slopesByArm.apply(fit))
              .map(cohort.encoding::decode)
              .toArray(double[][]::new));
    }
    predictions.set(0, linearization.undo(predictions));
    List<double[]> variables = new ArrayList<>();
    for (int k = 0; k < columnCount; k++) {
      variables.add(recorded(k));
      variables.addAll(List.of(predictions.get(k)));
    }
    return variables.toArray(double[][]::new);
  }

  private Fit toFit(
      IntFunction<double[][]> variablesOfFold, Strata strata, double[] spent, LinearFit main) {
    return new Fit(
        divided -> measure(Slice.WHOLE, divided, variablesOfFold),
        slice -> measure(slice, Strata.BLOCKS, variablesOfFold),
        strata,
        spent,
        main.diagnostics(),
        List.of(),
        InfluentialRow.NONE);
  }

  private Measurements measure(int slice, Strata strata, IntFunction<double[][]> variablesOfFold) {
    SummaryCohort.Group group = cohort.groups.get(slice);
    SummaryPart part = group.part();

    QuadraturePoints[] units = new QuadraturePoints[part.places.length];
    workers.forEach(
        units.length,
        k -> {
          Summary.Cell cell = part.summary.cells().get(part.places[k]);
          double[][] variables = variablesOfFold.apply(cell.fold());
          units[k] =
              shared != null
                  ? shared.get(part.places[k]).combine(variables, cohort.origin)
                  : QuadraturePoints.of(
                      cell.moments().map(moments -> moments.combine(variables, cohort.origin)));
        });
    MomentCells cells =
        part.measured(
            strata,
            List.of(units),
            shared == null
                ? 0
                : QuadraturePoints.mostFor(cohort.origin.length, part.summary.weighted()));
    double[] levels = Arrays.copyOfRange(cohort.origin, column, column + columnCount);
    levels[0] += entry.origin();
    return cells.measure(levels, variablesOfFold.apply(0).length / columnCount);
  }
}
