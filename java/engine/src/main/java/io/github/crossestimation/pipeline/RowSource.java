package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Features;
import io.github.crossestimation.data.FoldDealer;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Leaks;
import io.github.crossestimation.data.PartStatistics;
import io.github.crossestimation.data.Parts;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.learn.LinearFit;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.RowCells;
import io.github.crossestimation.scores.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An experiment's rows. */
public final class RowSource extends Source {

  private final Experiment experiment;
  private final Design design;
  private final Workers workers;

  /** These do not depend on the folds, so every repeat and member shares them. */
  private @Nullable Cells byBlock;

  private @Nullable Cells byArm;

  private record Cells(RowCells rows, Variable outcome) {}

  public RowSource(Experiment experiment, Workers workers) {
    this.experiment = experiment;
    this.workers = workers;
    design = experiment.design();
  }

  @Override
  Trial inspect(Learner learner, Notes notes) {
    BlockChecks.run(design, notes);
    learner.requireFewEnough(experiment.covariates().features().size());
    requireFewEnoughColumns();
    notes.warnings.addAll(Leaks.check(experiment));
    OutcomeChecks.run(experiment, notes);
    long[] rows = new long[design.arms()];
    long[] units = new long[design.arms()];
    for (int block = 0; block < design.blocks(); block++) {
      boolean compares = design.comparesArms(block);
      for (int arm = 0; compares && arm < rows.length; arm++) {
        rows[arm] += design.rowsIn(block, arm);
        units[arm] += design.unitsIn(block, arm);
      }
    }
    Features features = experiment.covariates().features();
    Parts arms = new Parts(design.armOfRow(), design.arms(), new int[design.rows()], 1, null);
    return new Trial(
        designName(),
        design.unitName(),
        design.armLabels(),
        rows,
        units,
        Arrays.stream(experiment.outcomes()).min().orElseThrow(),
        Arrays.stream(experiment.outcomes()).max().orElseThrow(),
        experiment.covariates().names(),
        features.names(),
        PartStatistics.of(features.columns(), arms, workers));
  }

  @Override
  public Measurements unadjusted() {
    return Measurements.unadjusted(byBlock().rows().layout(), byBlock().outcome());
  }

  @Override
  boolean hasRows() {
    return true;
  }

  @Override
  int foldCount(Learner learner, Options options, Notes notes) {
    if (options.folds() != null) {
      options.folds().requireFit(design);
    }
    if (options.foldCount() != Options.BY_SIZE) {
      return options.foldCount();
    }
    int count = learner.splits(experiment).folds();
    if (design.unitsInSmallestArm() <= FoldDealer.TINY_ARM) {
      notes.notes.add(Notes.tinyArm(design, count));
    }
    return count;
  }

  @Override
  int repeats(Learner learner, Options options) {
    return options.folds() != null ? 1 : learner.splits(experiment).repeats();
  }

  @Override
  Fit crossFit(Learner learner, int folds, Options options, Context context) {
    return crossFit(learner, split(learner, folds, options, context), context);
  }

  public Fit crossFit(Learner learner, Folds folds, Context context) {
    Predictions predictions = Predictions.from(learner, experiment, folds, context);
    double[] spent = new double[design.arms()];
    for (int arm = 0; arm < spent.length; arm++) {
      spent[arm] = predictions.slopesSpent() * design.unitsInArm(arm) / design.units();
    }
    return fit(predictions, folds, spent);
  }

  @Override
  Fit plugIn(LinearLearner learner, int folds, Options options, Context context) {
    Folds split = split(learner, folds, options, context);
    Workers stage = context.workers();
    LinearFit fit = learner.fit(LinearData.plugIn(experiment, split, stage), stage);
    return fit(fit.inSample(experiment, stage), split, fit.slopeCounts());
  }

  private Fit fit(Predictions predictions, Folds folds, double[] spent) {
    List<Fit> members = new ArrayList<>();
    for (Diagnostics.Member member : predictions.diagnostics().members()) {
      members.add(fit(member.predictions(), folds, new double[spent.length]));
    }
    return new Fit(
        strata -> {
          Cells cells = cells(strata, folds);
          return cells.rows().measure(cells.outcome(), predictions.byArm());
        },
        predictions.byFold() && folds.canActAsBlocks(design) ? Strata.FOLDS : Strata.BLOCKS,
        spent,
        predictions.diagnostics(),
        members,
        predictions.culprit());
  }

  private Folds split(Learner learner, int count, Options options, Context context) {
    if (count < 2) {
      return Folds.single(design.rows());
    }
    return options.folds() != null
        ? options.folds()
        : learner.splits(experiment).dealer().deal(count, Rng.derive(context.seed(), -1));
  }

  private Cells cells(Strata strata, Folds folds) {
    if (strata == Strata.FOLDS) {
      return cells(design, folds.pieces(design));
    }
    if (strata == Strata.BLOCKS || !(design.isBlocked() || design.isClustered())) {
      return byBlock();
    }
    if (byArm == null) {
      byArm = cells(design.simple(), new int[design.rows()]);
    }
    return byArm;
  }

  private Cells byBlock() {
    if (byBlock == null) {
      byBlock = cells(design, design.blockOfRow());
    }
    return byBlock;
  }

  private Cells cells(Design assigned, int[] stratumOfRow) {
    RowCells rows = new RowCells(assigned, stratumOfRow, null);
    return new Cells(rows, rows.measure(experiment.outcomes()));
  }

  private void requireFewEnoughColumns() {
    long most = (long) (Limits.COLUMNS_BY_ARMS_SQUARED / design.arms() / design.arms());
    int columns = experiment.covariates().features().size();
    if (columns > most) {
      throw new IllegalArgumentException(
          "With "
              + design.arms()
              + " arms there can be at most "
              + most
              + " covariate columns, counting each level of a category, but there are "
              + columns
              + ". Use fewer, or compare fewer arms at a time.");
    }
  }

  private String designName() {
    if (!design.isBlocked()) {
      return design.isClustered() ? "clustered" : "simple";
    }
    if (IntStream.range(0, design.blocks()).allMatch(design::isPairLike)) {
      return design.isClustered() ? "pair-clustered" : "paired";
    }
    return design.isClustered() ? "block-clustered" : "blocked";
  }
}
