package io.github.crossestimation.learn;

import io.github.crossestimation.data.Designs;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.features.LearnerView;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.trees.Bins;
import io.github.crossestimation.trees.OutOfBagForest;
import io.github.crossestimation.trees.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The paper's non-parametric adjustment: out-of-bag predictions of regression forests with
 * randomForest's defaults. A cluster or a small block is in or out of a bag as a whole. Immutable.
 */
public final class Forest implements Learner {
  private static final int BY_OUTCOME = 0;

  private final int trees;
  private final int nodeSize;
  private final int mtry;
  private final boolean pooled;

  private Forest(int trees, int nodeSize, int mtry, boolean pooled) {
    this.trees = trees;
    this.nodeSize = nodeSize;
    this.mtry = mtry;
    this.pooled = pooled;
  }

  /** One forest of 500 trees for each arm, with a node size of 20. */
  public static Forest withDefaults() {
    return new Forest(500, 20, BY_OUTCOME, false);
  }

  /**
   * The number of trees in each forest: randomForest's ntree.
   *
   * @throws IllegalArgumentException if it is not from 1 to 10,000,000
   */
  public Forest withTrees(int value) {
    return new Forest(Require.count("ntree", value, Limits.TREES), nodeSize, mtry, pooled);
  }

  /**
   * A node of this many rows or fewer is not split.
   *
   * @throws IllegalArgumentException if the size is less than 1
   */
  public Forest withNodeSize(int value) {
    return new Forest(trees, Require.atLeast("nodesize", value, 1), mtry, pooled);
  }

  /**
   * The columns tried at a split: by default p / 3, or the root of p for a binary outcome.
   *
   * @throws IllegalArgumentException if the number is less than 1
   */
  public Forest withMtry(int value) {
    return new Forest(trees, nodeSize, Require.atLeast("mtry", value, 1), pooled);
  }

  /** One weighted forest for all arms: the paper's "tyranny of the minority". */
  public Forest withPooled(boolean value) {
    return new Forest(trees, nodeSize, mtry, value);
  }

  @Override
  public String name() {
    return "forest";
  }

  @Override
  public boolean usesFolds() {
    return false;
  }

  /**
   * Predicts each row from the trees that did not sample it, and so ignores the folds.
   *
   * @throws IllegalArgumentException if {@code mtry} exceeds the number of covariates
   */
  @Override
  public Predictions predict(Experiment experiment, Folds folds, Context context) {
    LearnerView shown = TreeInputs.shown(experiment, context);
    Bins bins = TreeInputs.bins(shown.experiment(), context);
    OutOfBagForest forest =
        new OutOfBagForest(trees, columnsPerSplit(bins.width(), experiment.outcomes()), nodeSize);
    int[] samplingGroups = Designs.samplingGroups(experiment.design());
    int forests = pooled ? 1 : experiment.arms().size();
    double[][] predictions = new double[forests][];
    double[] gains = new double[shown.sources().length];
    List<String> notes = new ArrayList<>();
    List<String> unsplit = new ArrayList<>();
    int neverOutOfBag = 0;
    for (int arm = 0; arm < forests; arm++) {
      Target target = pooled ? TreeInputs.pooled(experiment) : TreeInputs.ofArm(experiment, arm);
      long rows = Arrays.stream(target.groupOfRow()).filter(group -> group >= 0).count();
      if (rows <= nodeSize) {
        // Unsplit trees would predict a mean without the row, which only adds noise.
        predictions[arm] = new double[experiment.rows()];
        unsplit.add(experiment.arms().get(arm));
        continue;
      }
      Context stage = context.stage(arm, forests);
      OutOfBagForest.OutOfBag fit =
          forest.fit(bins, target, samplingGroups, stage.seed(), stage.workers());
      predictions[arm] = fit.predictions();
      Vectors.add(gains, 1, fit.gains(), 0, gains.length);
      neverOutOfBag += fit.neverOutOfBag();
    }
    if (!unsplit.isEmpty()) {
      notes.add(
          (pooled ? "The trial has" : Labels.armsHave(unsplit))
              + " too few rows, no more than nodesize ("
              + nodeSize
              + "), so no forest adjusts for "
              + (unsplit.size() == 1 ? "it." : "them."));
    }
    if (neverOutOfBag > 0) {
      notes.add(
          "Some rows were in every tree's sample, and got no forest prediction. More trees would"
              + " adjust them too.");
    }
    Diagnostics diagnostics =
        Diagnostics.of(
                shown.byCovariate(gains, experiment.covariates().columns().size()), List.of())
            .withNotes(notes);
    return pooled
        ? Predictions.shared(experiment, predictions[0], false, diagnostics)
        : new Predictions(predictions, false, diagnostics);
  }

  private int columnsPerSplit(int columns, double[] outcome) {
    if (mtry > columns) {
      throw new IllegalArgumentException(
          "mtry is " + mtry + ", but there are only " + columns + " covariates. Lower it.");
    }

    return mtry != BY_OUTCOME
        ? mtry
        : Math.max(1, Descriptives.isBinary(outcome) ? (int) Math.sqrt(columns) : columns / 3);
  }
}
