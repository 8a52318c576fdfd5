package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.data.Leaks;
import io.github.crossestimation.data.Measure;
import io.github.crossestimation.data.Moments;
import io.github.crossestimation.data.PartStatistics;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Culprit;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.learn.LinearFit;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.MomentCells;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** A summary: the moments of each arm and fold, which serve linear learners as the rows would. */
public final class SummarySource extends Source {
  private final TrialMoments.Encoded summary;
  private final TrialMoments.Encoded unsplit;
  private final int arms;

  /**
   * Each column's mean over all rows, from which predictions are measured, as they are for rows.
   */
  private final double[] origin;

  public SummarySource(TrialMoments.Encoded summary) {
    this.summary = summary;
    unsplit = summary.unsplit();
    arms = summary.arms().size();
    Moments all =
        Moments.merged(Arrays.stream(unsplit.cells()).map(arm -> arm[0]).toArray(Moments[]::new));
    origin = IntStream.range(0, all.width()).mapToDouble(all::mean).toArray();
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
    long[] rows = Arrays.stream(unsplit.cells()).mapToLong(arm -> arm[0].rows()).toArray();
    for (int arm = 0; arm < arms; arm++) {
      if (rows[arm] < 2) {
        throw new IllegalArgumentException(
            "Arm \""
                + summary.arms().get(arm)
                + "\" has only one unit, but a variance needs at least two.");
      }
    }
    notes.warnings.addAll(Leaks.check(unsplit));
    return new Trial(
        "simple",
        "unit",
        summary.arms(),
        Factorial.NONE,
        "",
        Pilot.none(Measure.MEAN, arms),
        false,
        false,
        List.of(new Slice("", Slice.OVERALL, rows, rows)),
        summary.smallestOutcome(),
        summary.largestOutcome(),
        summary.covariates(),
        summary.names(),
        PartStatistics.of(unsplit.cells()));
  }

  @Override
  Measurements unadjusted(int slice) {
    return measure(combine(unsplit, new double[1][0][]), Strata.BLOCKS);
  }

  @Override
  boolean hasRows() {
    return false;
  }

  @Override
  int foldCount(Learner learner, Options options, Notes notes) {
    return summary.cells()[0].length;
  }

  @Override
  int repeats(Learner learner, Options options) {
    return 1;
  }

  @Override
  Fit crossFit(Learner learner, int folds, Options options, Context context) {
    requireFilledFolds();
    LinearFit fit = fit(Objects.requireNonNull(learner.linearForm()), summary, true, context);
    Moments[][] cells = combine(summary, fit.withoutFold());
    return new Fit(
        strata -> measure(cells, strata),
        slice -> measure(cells, Strata.BLOCKS),
        Strata.FOLDS,
        new double[arms],
        fit.diagnostics(),
        List.of(),
        Culprit.NONE);
  }

  @Override
  Fit plugIn(LinearLearner learner, int folds, Options options, Context context) {
    LinearFit fit = fit(learner, folds < 2 ? unsplit : summary, false, context);
    Moments[][] cells = combine(unsplit, new double[][][] {fit.onAllFolds()});
    return new Fit(
        strata -> measure(cells, strata),
        slice -> measure(cells, Strata.BLOCKS),
        Strata.BLOCKS,
        fit.slopeCounts(),
        fit.diagnostics(),
        List.of(),
        Culprit.NONE);
  }

  private LinearFit fit(
      LinearLearner learner, TrialMoments.Encoded data, boolean crossFit, Context context) {
    Heap.require(
        4 * Moments.bytes(origin.length, arms * (data.cells()[0].length + 1)),
        "A fit on a summary of " + data.names().size() + " columns");
    return learner.fit(LinearData.of(data, crossFit), context.workers());
  }

  /** The moments of the outcome and the predictions, given slopes by fold, arm and column. */
  private Moments[][] combine(TrialMoments.Encoded data, double[][][] slopes) {
    Moments[][] cells = new Moments[arms][slopes.length];
    for (int fold = 0; fold < slopes.length; fold++) {
      double[][] coefficients = new double[1 + slopes[fold].length][origin.length];
      coefficients[0][data.outcomeColumn()] = 1;
      for (int arm = 0; arm < slopes[fold].length; arm++) {
        coefficients[1 + arm] = Arrays.copyOf(slopes[fold][arm], origin.length);
      }
      for (int arm = 0; arm < arms; arm++) {
        cells[arm][fold] = data.cells()[arm][fold].combine(coefficients, origin);
      }
    }
    return cells;
  }

  private Measurements measure(Moments[][] cells, Strata strata) {
    return MomentCells.measure(
        strata == Strata.FOLDS ? cells : Moments.mergedFolds(cells),
        origin[summary.outcomeColumn()]);
  }

  private void requireFilledFolds() {
    for (int arm = 0; arm < arms; arm++) {
      if (Arrays.stream(summary.cells()[arm]).anyMatch(cell -> cell.rows() < 2)) {
        throw new IllegalArgumentException(
            "Arm \""
                + summary.arms().get(arm)
                + "\", with "
                + unsplit.cells()[arm][0].rows()
                + " rows, has fewer than two in one of the summary's "
                + summary.cells()[arm].length
                + " folds. Check that each unit has an id of its own, and summarise with fewer"
                + " folds or analyse the rows in memory.");
      }
    }
  }
}
