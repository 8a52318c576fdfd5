package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.CellMoments;
import io.github.crossestimation.data.Census;
import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.data.Leaks;
import io.github.crossestimation.data.Measure;
import io.github.crossestimation.data.Moments;
import io.github.crossestimation.data.PartStatistics;
import io.github.crossestimation.data.Summary;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Culprit;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.learn.LinearFit;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.MomentCells;
import io.github.crossestimation.scores.StandIns;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One outcome of a summary, whose moments serve linear learners as the rows would. */
public final class SummarySource extends Source {
  private final SummaryCohort cohort;
  private final Summary.Metric metric;
  private final Census census;
  private final Workers workers;

  /** By cell; null if this outcome needs no covariance with another or between subgroups. */
  private final @Nullable List<StandIns> shared;

  /** The summary's column for the outcome, and how many it has. */
  private final int column;

  private final int series;
  private final Pilot pilot;

  SummarySource(
      SummaryCohort cohort, int outcome, @Nullable List<StandIns> shared, Workers workers) {
    this.cohort = cohort;
    this.shared = shared;
    this.workers = workers;
    census = cohort.whole.census;
    metric = cohort.whole.summary.outcomes().get(outcome);
    column = cohort.whole.summary.columnOf(outcome);
    series = metric.isRatio() ? 2 : 1;
    pilot =
        metric.isRatio()
            ? Pilot.of(Measure.RATIO, JointMeans.of(unadjusted(Slice.WHOLE)), census.arms())
            : Pilot.none(Measure.MEAN, census.arms().size());
  }

  /** Refuses options that a summary cannot serve. */
  public static void requireFit(Options options) {
    Learner learner = options.learner();
    if (learner.linearForm() == null && !learner.traits().contains(Trait.NO_ADJUSTMENT)) {
      throw new IllegalArgumentException(
          "The learner \""
              + learner.name()
              + "\" needs the rows, and a summary holds only their moments. Use \"lasso\","
              + " \"ridge\", \"ols\", \"stepwise\" or \"none\".");
    }
    if (options.foldCount() != Options.BY_SIZE || options.repeats() > 1) {
      throw new IllegalArgumentException(
          "A summary's folds were fixed when it was made, so folds and repeats cannot be set here."
              + " Set the folds where the rows are summarised.");
    }
  }

  @Override
  Trial inspect(Learner learner, Notes notes) {
    cohort.inspect(notes);
    List<String> names = cohort.encoding.names();
    Moments[] plain =
        Arrays.stream(cohort.byArm(CellMoments::plain)).map(this::encode).toArray(Moments[]::new);
    for (int k = 0; k < series; k++) {
      notes.warnings.addAll(Leaks.check(plain, names, names.size() + k));
    }
    double scale = cohort.whole.weightScale();
    Moments[][] weighted =
        Arrays.stream(cohort.byArm(CellMoments::weighted))
            .map(arm -> new Moments[] {encode(arm).reweighted(scale)})
            .toArray(Moments[][]::new);
    return new Trial(
        census.name(),
        census.unitName(),
        census.arms(),
        Factorial.NONE,
        metric.name(),
        pilot,
        cohort.whole.uneven,
        false,
        cohort.groups.stream().map(SummaryCohort.Group::slice).toList(),
        metric.least(),
        metric.most(),
        proportion(plain, names.size()),
        cohort.encoding.covariates(),
        names,
        cohort.encoding.sources(),
        PartStatistics.of(weighted));
  }

  /** Only an outcome that is always at one of its extremes has the most variance for its mean. */
  private @Nullable Proportion proportion(Moments[] arms, int outcome) {
    double span = metric.most() - metric.least();
    for (Moments arm : arms) {
      double mean = arm.mean(outcome) - metric.least();
      double shortfall = mean * (span - mean) - arm.scatter(outcome, outcome) / arm.weight();
      if (metric.isRatio() || shortfall > 1e-12 * span * span) {
        return null;
      }
    }
    return Proportion.between(metric.least(), metric.most());
  }

  @Override
  Measurements unadjusted(int slice) {
    double[][] variables =
        IntStream.range(0, series).mapToObj(this::recorded).toArray(double[][]::new);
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
        new double[census.arms().size()],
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
    return cohort.encoding.encode(cell, column, series);
  }

  /**
   * As for rows, learners predict the outcome less a multiple of its divisor, and then the divisor.
   */
  private Moments targets(Moments cell, int arm) {
    Moments encoded = encode(cell);
    if (metric.isRatio()) {
      encoded.addMultiple(encoded.width() - 2, -pilot.multiples()[arm], encoded.width() - 1);
    }
    return encoded;
  }

  private List<LinearFit> learn(LinearLearner learner, LinearData data, Context context) {
    return IntStream.range(0, series)
        .mapToObj(k -> learner.fit(data.about(k), context.workers().stage(k, series)))
        .toList();
  }

  private double[] recorded(int which) {
    double[] coefficients = new double[cohort.origin.length];
    coefficients[column + which] = 1;
    return coefficients;
  }

  /**
   * As coefficients of the summary's columns: the outcome and each arm's prediction, and then the
   * same for any divisor.
   */
  private double[][] variables(List<LinearFit> fits, Function<LinearFit, double[][]> slopesByArm) {
    int arms = census.arms().size();
    double[][] variables = new double[series * (1 + arms)][];
    for (int k = 0; k < series; k++) {
      variables[k * (1 + arms)] = recorded(k);
      double[][] slopes = slopesByArm.apply(fits.get(k));
      for (int arm = 0; arm < arms; arm++) {
        double[] prediction = cohort.encoding.decode(slopes[arm]);
        variables[k * (1 + arms) + 1 + arm] = prediction;
        if (k > 0) {
          Vectors.add(variables[1 + arm], pilot.multiples()[arm], prediction, 0, prediction.length);
        }
      }
    }
    return variables;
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
        Culprit.NONE);
  }

  private Measurements measure(int slice, Strata strata, IntFunction<double[][]> variablesOfFold) {
    SummaryCohort.Group group = cohort.groups.get(slice);
    SummaryPart part = group.part();
    if (part == null) {
      throw new Inestimable(group.remark(), "");
    }
    StandIns[] units = new StandIns[part.places.length];
    workers.forEach(
        units.length,
        k -> {
          Summary.Cell cell = part.summary.cells().get(part.places[k]);
          double[][] variables = variablesOfFold.apply(cell.fold());
          units[k] =
              shared != null
                  ? shared.get(part.places[k]).combine(variables, cohort.origin)
                  : StandIns.of(
                      cell.moments().map(moments -> moments.combine(variables, cohort.origin)));
        });
    MomentCells cells =
        part.measured(
            strata,
            List.of(units),
            shared == null ? 0 : StandIns.mostFor(cohort.origin.length, part.summary.weighted()));
    int each = variablesOfFold.apply(0).length / series;
    return cells
        .measure(0, each > 1, cohort.origin[column])
        .over(metric.isRatio() ? cells.measure(each, each > 1, cohort.origin[column + 1]) : null);
  }
}
