package io.github.crossestimation.learn;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.features.ClusterMeans;
import io.github.crossestimation.features.LearnerView;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.trees.Bins;
import io.github.crossestimation.trees.Target;
import java.util.List;
import java.util.stream.IntStream;

/** An experiment in the terms of the tree engine. */
final class TreeInputs {

  /** With fewer clusters, a tree would use their means only to tell them apart. */
  private static final int CLUSTERS_TO_LEARN_FROM = 60;

  private TreeInputs() {}

  static LearnerView shown(Experiment experiment, Context context) {
    Design design = experiment.design();
    return design.assignsWholeClusters() && design.units() >= CLUSTERS_TO_LEARN_FROM
        ? context
            .once(
                experiment.covariates(),
                List.of(TreeInputs.class, experiment.batch()),
                LearnerView.class,
                () -> new ClusterMeans(experiment).besideRows())
            .about(experiment)
        : LearnerView.of(experiment);
  }

  static Bins bins(Experiment experiment, Context context) {
    Design design = experiment.design();

    return context.once(
        experiment.covariates(),
        Bins.class,
        Bins.class,
        () ->
            new Bins(
                experiment.covariates(),
                design.hasLargeBlocks() ? design.blockOfRow() : new int[0],
                context.workers()));
  }

  static Target ofArm(Experiment experiment, int arm) {
    Design design = experiment.design();
    boolean byBlock = hasLevelsByBlock(design);
    int[] groups =
        IntStream.range(0, design.rows())
            .map(i -> design.armOfRow()[i] != arm ? -1 : byBlock ? design.blockOfRow()[i] : 0)
            .toArray();
    double[] weights = IntStream.range(0, design.rows()).mapToDouble(design::weight).toArray();
    return new Target(
        experiment.outcomes(),
        design.whereWeighed(groups),
        byBlock ? design.blocks() : 1,
        weights,
        weights);
  }

  /**
   * Large blocks have their own levels taken off the outcome, so that no split is spent on them.
   */
  private static boolean hasLevelsByBlock(Design design) {
    return IntStream.range(0, design.blocks())
        .allMatch(block -> 2 * design.fewestUnits(block) >= Design.UNITS_PER_BLOCK_TO_LEARN);
  }

  /**
   * The tyranny of the minority (Lin 2013): one model of the outcome less its arm's mean. A row
   * weighs 1 / share^2, its part in the effect's variance; for two arms that is in proportion to p0
   * / p1 for the treated and p1 / p0 for the controls. Arm means weigh rows by 1 / share, so that
   * blocks with unequal shares do not confound them.
   */
  static Target pooled(Experiment experiment) {
    Design design = experiment.design();
    double[] inverseShares = design.inverseShares();
    double[] levelWeights = new double[design.rows()];
    double[] fitWeights = new double[design.rows()];
    for (int i = 0; i < fitWeights.length; i++) {
      levelWeights[i] = design.weight(i) * inverseShares[i];
      fitWeights[i] = levelWeights[i] * inverseShares[i];
    }
    // Scaled so that the total weight is the effective number of rows.
    Vectors.scale(fitWeights, Vectors.sum(fitWeights) / Vectors.dot(fitWeights, fitWeights));
    int blocks = hasLevelsByBlock(design) ? design.blocks() : 1;
    int[] groups =
        IntStream.range(0, design.rows())
            .map(i -> design.blockOfRow()[i] % blocks * design.arms() + design.armOfRow()[i])
            .toArray();
    return new Target(
        experiment.outcomes(),
        design.whereWeighed(groups),
        blocks * design.arms(),
        levelWeights,
        fitWeights);
  }
}
