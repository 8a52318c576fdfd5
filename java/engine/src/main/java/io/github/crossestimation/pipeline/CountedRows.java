package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.BlockPools;
import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Frequencies;
import io.github.crossestimation.learn.FoldDealer;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.missing.AipwColumns;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.summary.ChunkCells;
import io.github.crossestimation.summary.ChunkRows;
import io.github.crossestimation.summary.Summary;
import io.github.crossestimation.trial.CheckedTrial;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Summarises a trial whose rows stand for many units each, at a cost that does not grow with the
 * units. That serves wherever moments are enough.
 */
final class CountedRows {
  /** So few units cost nothing to repeat, and can then have several splits. */
  private static final double MOST_TO_REPEAT = 1e5;

  private CountedRows() {}

  static boolean canSummarize(CheckedTrial trial, Frequencies counts, Options options) {
    return counts.units() > MOST_TO_REPEAT
        && fitsSummary(trial, counts)
        && takesMoments(trial, options);
  }

  private static boolean fitsSummary(CheckedTrial trial, Frequencies counts) {
    Design design = trial.design();
    Covariates covariates = trial.covariates();
    return !design.isClustered()
        && !BlockPools.mightPool(counts.count(design))
        && Set.copyOf(design.cellCounts().blocks()).size() == design.blocks()
        && covariates.features().size() + covariates.columns().size() <= Limits.SUMMARY_COLUMNS
        && trial.outcomes().stream()
            .noneMatch(
                outcome ->
                    outcome.metric().momentForm() == null
                        || trial.modelsDropout()
                        || (trial.modelsMissing()
                            && AipwColumns.areNeeded(outcome, trial.eligibleRows())));
  }

  private static boolean takesMoments(CheckedTrial trial, Options options) {
    Learner learner = options.learner();
    boolean linear =
        options.crossFit() ? learner.linearForm() == learner : learner.linearForm() != null;
    return !adjusts(trial, learner)
        || (linear && Math.max(options.repeats(), options.splits().size()) <= 1);
  }

  private static boolean adjusts(CheckedTrial trial, Learner learner) {
    return trial.covariates().features().size() > 0
        && !learner.traits().contains(Trait.NO_ADJUSTMENT);
  }

  static Input summarize(CheckedTrial trial, Frequencies counts, Options options, Workers workers) {

    Design design = trial.design();
    CellCounts cells = counts.count(design);
    cells.requireTwoUnitsInEachArm();
    trial.factors().requireUnconfounded(cells);
    double[] weights = trial.rows().weights();
    ChunkRows chunk =
        ChunkRows.of(trial.rows(), trial.outcomes(), weights == null ? null : belowOne(weights));
    double[][] units =
        adjusts(trial, options.learner())
            ? deal(counts, cells, options)
            : new double[][] {counts.ofRows()};
    Summary summary = ChunkCells.summarize(chunk, units, options.seed(), workers);
    return new SummaryInput(summary, design.armLabels(), trial, workers);
  }

  /** A summary raises weights to high powers. */
  private static double[] belowOne(double[] weights) {
    double largest = Arrays.stream(weights).filter(Double::isFinite).max().orElseThrow();
    return Arrays.stream(weights).map(weight -> weight / largest).toArray();
  }

  /** The units by fold and row. A fold that was given for a row takes all its units. */
  private static double[][] deal(Frequencies counts, CellCounts cells, Options options) {
    int rows = counts.ofRows().length;
    Folds given = options.folds();
    if (given != null) {
      double[][] units = new double[given.count()][rows];
      for (int row = 0; row < rows; row++) {
        units[given.foldOf(row)][row] = counts.ofRows()[row];
      }
      return units;
    }
    long fewest =
        IntStream.range(0, cells.arms().size()).mapToLong(cells::unitsInArm).min().orElseThrow();
    // Random folds are uneven, and each needs two units of the smallest arm.
    int usual = (int) Math.max(2, Math.min(FoldDealer.MOST_DEFAULT_FOLDS, fewest / 20));
    return counts.deal(
        LongStream.range(0, rows).map(row -> Rng.derive(options.seed(), row)).toArray(),
        options.foldCount() == Options.BY_SIZE ? usual : options.foldCount());
  }
}
