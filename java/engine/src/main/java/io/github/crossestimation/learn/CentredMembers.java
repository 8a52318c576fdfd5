package io.github.crossestimation.learn;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.GroupCentring;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The predictions of a stack's members on one split, each centred within blocks. So the folds need
 * not act as blocks, and weights of 0 give exactly the difference in means.
 */
@Internal
public final class CentredMembers {
  private final Experiment experiment;
  private final Folds folds;

  /** By member, arm and row. */
  private final double[][][] centred;

  private CentredMembers(Experiment experiment, Folds folds, double[][][] centred) {
    this.experiment = experiment;
    this.folds = folds;
    this.centred = centred;
  }

  static CentredMembers of(Experiment experiment, Folds folds, List<Candidate> candidates) {
    GroupCentring byBlock = new GroupCentring(experiment.design().blockOfRow());
    return new CentredMembers(
        experiment,
        folds,
        candidates.stream()
            .map(member -> member.predictions().map(byBlock::centre).byArm())
            .toArray(double[][][]::new));
  }

  public CentredMembers withoutLast() {
    return new CentredMembers(experiment, folds, Arrays.copyOf(centred, centred.length - 1));
  }

  /** Each fold's weights, by a rule that sees only the other folds. */
  public double[][] weights(Function<MemberDeviations, double[]> rule, Workers workers) {
    double[][] weights = new double[folds.count()][];
    workers
        .forWork(50.0 * experiment.rows() * weights.length * centred.length)
        .forEach(
            weights.length,
            fold ->
                weights[fold] = rule.apply(new MemberDeviations(experiment, centred, folds, fold)));
    return weights;
  }

  /** The deviations in all the rows of two members: some weights on the others, and the last. */
  public MemberDeviations againstLast(double[][] weightsOfOthers) {
    double[][][] two = {withoutLast().combined(weightsOfOthers), centred[centred.length - 1]};
    return new MemberDeviations(experiment, two, folds, -1);
  }

  /** The predictions by arm and row, from weights by fold and member. */
  double[][] combined(double[][] weights) {
    double[][] combined = new double[experiment.arms().size()][experiment.rows()];
    for (int m = 0; m < centred.length; m++) {
      for (int arm = 0; arm < combined.length; arm++) {
        for (int i = 0; i < experiment.rows(); i++) {
          combined[arm][i] += weights[folds.foldOf(i)][m] * centred[m][arm][i];
        }
      }
    }
    return combined;
  }
}
