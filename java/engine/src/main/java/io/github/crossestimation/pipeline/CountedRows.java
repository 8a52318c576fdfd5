package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.BlockPools;
import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Chunk;
import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Frequencies;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.learn.FoldDealer;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.summary.ChunkCells;
import io.github.crossestimation.summary.Summary;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Analyses a study whose rows stand for many units each. Where moments are enough it is summarised,
 * at a cost that does not grow with the units; otherwise its rows are repeated.
 */
public final class CountedRows {
  /** So few units cost nothing to repeat, and then get the checks and repeats that need rows. */
  private static final double MOST_TO_REPEAT = 1e5;

  private CountedRows() {}

  public static Findings analyse(
      Study study, Frequencies counts, Options options, Workers workers) {
    Folds given = options.folds();
    if (given != null) {
      Require.length("folds", given.ofRows().length, counts.ofRows().length, "row");
    }
    if (counts.units() > MOST_TO_REPEAT
        && fitsSummary(study, counts)
        && takesMoments(study, options)) {
      return Pipeline.run(summarize(study, counts, options, workers), options, workers);
    }
    Study rows = study.expanded();
    Options repeated =
        given == null
            ? options
            : options.withFolds(
                Folds.of(
                    PlainArrays.pick(given.ofRows(), counts.copies(Double.POSITIVE_INFINITY))));
    return Pipeline.run(new RowInput(rows, repeated), repeated, workers);
  }

  private static boolean fitsSummary(Study study, Frequencies counts) {
    Design design = study.design();
    Covariates covariates = study.covariates();
    return !design.isClustered()
        && !BlockPools.mightPool(counts.count(design))
        && Set.copyOf(design.cellCounts().blocks()).size() == design.blocks()
        && covariates.features().size() + covariates.columns().size() <= Limits.SUMMARY_COLUMNS
        && study.outcomes().stream()
            .noneMatch(
                outcome ->
                    outcome.metric().hasInfluenceValues()
                        || study.modelsDropout()
                        || (study.modelsMissing() && ModelledSource.isNeeded(study, outcome)));
  }

  private static boolean takesMoments(Study study, Options options) {
    Learner learner = options.learner();
    boolean linear =
        options.crossFit() ? learner.linearForm() == learner : learner.linearForm() != null;
    return !adjusts(study, learner) || (linear && options.repeats() <= 1);
  }

  private static boolean adjusts(Study study, Learner learner) {
    return study.covariates().features().size() > 0
        && !learner.traits().contains(Trait.NO_ADJUSTMENT);
  }

  private static Input summarize(
      Study study, Frequencies counts, Options options, Workers workers) {
    study.requireSupported();
    Design design = study.design();
    CellCounts cells = counts.count(design);
    cells.requireTwoUnitsInEachArm();
    study.factors().requireUnconfounded(cells);
    study.outcomes().forEach(outcome -> outcome.metric().requireUsable(outcome.columns()));
    double[] weights = study.weights();
    Chunk.Contents chunk =
        new Chunk.Contents(
            study.covariates(),
            new Column.Categorical(design.armOfRow(), design.armLabels()),
            study.outcomes(),
            study.subgroups(),
            new Column.Categorical(design.blockOfRow(), cells.blocks()),
            weights == null ? null : belowOne(weights));
    double[][] units =
        adjusts(study, options.learner())
            ? deal(counts, cells, options)
            : new double[][] {counts.ofRows()};
    Summary summary = ChunkCells.summarize(chunk, units, options.seed(), workers);
    return new SummaryInput(summary, design.armLabels(), study.factors(), workers);
  }

  /** A summary raises weights to high powers. */
  private static double[] belowOne(double[] weights) {
    double largest = Descriptives.range(weights)[1];
    return Arrays.stream(weights).map(weight -> weight / largest).toArray();
  }

  /** By fold and row. A fold that was given for a row takes all its units. */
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
