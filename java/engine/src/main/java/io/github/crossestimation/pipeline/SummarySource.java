package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.CovariateBalance;
import io.github.crossestimation.checks.Leaks;
import io.github.crossestimation.estimand.Linearization;
import io.github.crossestimation.infer.Proportion;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.learn.LinearFit;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.moments.CellMoments;
import io.github.crossestimation.moments.Moments;
import io.github.crossestimation.moments.PartStatistics;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.summary.Summary;
import io.github.crossestimation.trial.Notes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One outcome of a summary, whose moments serve linear learners as the rows would. */
final class SummarySource extends Source {
  private final SummaryCohort cohort;
  private final SummaryColumns columns;
  private final Linearization linearization;

  /** Checks the rows that the summary was made from; null if they are not at hand. */
  private final @Nullable Consumer<Notes> checksOfRows;

  SummarySource(SummaryColumns columns, @Nullable Consumer<Notes> checksOfRows) {
    this.columns = columns;
    this.checksOfRows = checksOfRows;
    cohort = columns.cohort();
    linearization =
        columns.count() == 1
            ? Linearization.none(1, cohort.whole.counts.arms().size())
            : columns
                .entry()
                .kind()
                .estimand()
                .linearize(JointMeans.of(unadjusted(Slice.WHOLE).measurements()));
  }

  @Override
  TrialDescription describe(Learner learner, Notes notes) {
    cohort.inspect(notes);
    Summary.OutcomeEntry entry = columns.entry();
    Moments[] plain = cohort.byArm(CellMoments::plain);
    double[] range = entry.kind().estimand().range(new double[] {entry.least(), entry.most()});
    Proportion proportion = entry.kind().metric().proportion(range, () -> columns.isBinary(plain));
    check(plain, proportion != null, notes);
    double scale = cohort.whole.weightScale();
    Moments[][] weighted =
        Arrays.stream(cohort.byArm(CellMoments::weighted))
            .map(arm -> new Moments[] {columns.encode(arm).reweighted(scale)})
            .toArray(Moments[][]::new);
    return new TrialDescription(
        cohort.whole.counts.name(),
        cohort.whole.counts,
        entry.kind().metric(),
        linearization,
        range,
        proportion,
        cohort.whole.uneven,
        false,
        cohort.groups.stream().map(SummaryCohort.Group::slice).toList(),
        proportion != null && proportion.isShare()
            ? cohort.groups.stream().map(columns::events).toList()
            : List.of(),
        new CovariateBalance(
            cohort.encoding.covariates(),
            cohort.encoding.names(),
            cohort.encoding.sources(),
            PartStatistics.of(weighted)),
        null,
        null);
  }

  private void check(Moments[] arms, boolean binary, Notes notes) {
    Summary summary = cohort.whole.summary;
    if (summary.record().marginal() && summary.outcomes().size() > 1) {
      notes.note(
          "Aggregates do not say how the outcomes vary together, so their covariance is given as 0."
              + " Each effect is right by itself, but a sum or difference of two outcomes' is"
              + " not.");
    }
    if (checksOfRows != null) {
      checksOfRows.accept(notes);
    } else if (binary) {
      columns.checks().warnOfSkewedRates(notes);
    } else if (columns.count() == 1 && !cohort.whole.uneven && !summary.record().marginal()) {
      columns.checks().warnOfDominantRow(notes);
    }
    List<String> names = cohort.encoding.names();
    Moments[] encoded = Arrays.stream(arms).map(columns::encode).toArray(Moments[]::new);
    for (int k = 0; k < columns.count(); k++) {
      Leaks.check(encoded, names, names.size() + k).forEach(notes::warn);
    }
  }

  @Override
  Observed unadjusted(int slice) {
    double[][] variables =
        IntStream.range(0, columns.count()).mapToObj(columns::recorded).toArray(double[][]::new);
    return columns.measure(slice, Strata.BLOCKS, columns.inEveryFold(variables));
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
  Fit fit(FitPlan plan, Options options, Context context) {
    LinearLearner learner = Objects.requireNonNull(plan.learner().linearForm());
    boolean crossFit = plan.plugIn() == null;
    LinearData data = cohort.forLearning(this::targets, plan.folds() >= 2, crossFit);
    List<LinearFit> fits =
        IntStream.range(0, columns.count())
            .mapToObj(k -> learner.fit(data.about(k), context.workers().stage(k, columns.count())))
            .toList();
    LinearFit main = fits.get(0);
    if (!crossFit) {
      List<double[][]> same = columns.inEveryFold(variables(fits, LinearFit::onAllFolds));
      return new SummaryFit(columns, same, Strata.BLOCKS, main.slopeCounts(), main.diagnostics());
    }
    return new SummaryFit(
        columns,
        IntStream.range(0, plan.folds())
            .mapToObj(fold -> variables(fits, fit -> fit.withoutFold()[fold]))
            .toList(),
        cohort.foldsActAsBlocks() ? Strata.FOLDS : Strata.BLOCKS,
        new double[cohort.whole.counts.arms().size()],
        main.diagnostics());
  }

  /** As for rows, learners predict the linearized outcome, and then each later column. */
  private Moments targets(Moments cell, int arm) {
    Moments encoded = columns.encode(cell);
    linearization.apply(encoded, arm);
    return encoded;
  }

  /**
   * The outcome's columns and their predictions by arm, as coefficients of the summary's columns.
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
    for (int k = 0; k < columns.count(); k++) {
      variables.add(columns.recorded(k));
      variables.addAll(List.of(predictions.get(k)));
    }
    return variables.toArray(double[][]::new);
  }
}
