package io.github.crossestimation.learn;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The weights that minimize the summed variance of each arm's difference from the control. That
 * variance is a sum of squared scores, one for each unit or pair, and each score is linear in the
 * weights; so this is non-negative least squares.
 */
final class StackWeights {
  /** A member's covariance with the outcome counts only beyond this many standard errors. */
  private static final double EVIDENCE = 0.5;

  /** Keeps a member that is nearly 0 in the other folds from being blown up in this one. */
  private static final double LARGEST_WEIGHT = 2;

  private static final int MOST_SWEEPS = 2000;

  private final Design design;
  private final double[] outcome;
  private final double[][][] members;
  private final double[] inverseShares;

  /** The rows of a score share a number; so do the scores that are centred together. */
  private final int[] scoreOfRow;

  private final int[] cellOfRow;

  /** {@code members} holds predictions by member, arm and row. */
  StackWeights(Experiment experiment, double[][][] members) {
    design = experiment.design();
    outcome = Vectors.centred(experiment.outcomes());
    this.members = members;
    inverseShares = design.inverseShares();
    scoreOfRow = new int[outcome.length];
    cellOfRow = new int[outcome.length];
    for (int i = 0; i < outcome.length; i++) {
      int block = design.blockOfRow()[i];
      boolean pair = design.isPairLike(block);
      scoreOfRow[i] = pair ? design.units() + block : design.unitOfRow()[i];
      cellOfRow[i] = (pair ? design.blocks() : block) * design.arms() + design.armOfRow()[i];
    }
  }

  double[] without(Folds folds, int heldOut) {
    int count = members.length;
    int[] rows =
        IntStream.range(0, outcome.length).filter(i -> folds.foldOf(i) != heldOut).toArray();
    double[][][] scores = new double[design.arms() - 1][count + 1][];
    double[][] products = new double[count + 1][count + 1];
    for (int arm = 1; arm < design.arms(); arm++) {
      double[][] ofArm = scores[arm - 1];
      for (int m = 0; m <= count; m++) {
        ofArm[m] = scores(rows, arm, m);
        for (int other = 0; other <= m; other++) {
          products[m][other] += Vectors.dot(ofArm[m], ofArm[other]);
        }
      }
    }
    Vectors.mirror(products);
    double[] weights = solve(products, new double[count]);
    return solve(products, margins(scores, weights));
  }

  /**
   * Each score's part that is owed to a member, or to the outcome if {@code m} is past the last.
   */
  private double[] scores(int[] rows, int arm, int m) {
    double[] values = new double[rows.length];
    double[] cellSums = new double[(design.blocks() + 1) * design.arms()];
    double[] cellWeights = new double[cellSums.length];
    for (int k = 0; k < rows.length; k++) {
      int i = rows[k];
      int own = design.armOfRow()[i];
      double sign = own == arm ? 1 : own == 0 ? -1 : 0;
      values[k] =
          m == members.length
              ? sign * outcome[i]
              : sign * members[m][own][i]
                  - (members[m][arm][i] - members[m][0][i]) / inverseShares[i];
      cellSums[cellOfRow[i]] += inverseShares[i] * values[k];
      cellWeights[cellOfRow[i]] += inverseShares[i];
    }
    double[] scores = new double[design.units() + design.blocks()];
    for (int k = 0; k < rows.length; k++) {
      int i = rows[k];
      scores[scoreOfRow[i]] +=
          inverseShares[i] * (values[k] - cellSums[cellOfRow[i]] / cellWeights[cellOfRow[i]]);
    }
    return scores;
  }

  /** The evidence asked of each member: a robust standard error of its product with the outcome. */
  private static double[] margins(double[][][] scores, double[] weights) {
    int count = weights.length;
    double[][] terms = new double[count][scores[0][0].length];
    for (double[][] ofArm : scores) {
      double[] residuals = ofArm[count].clone();
      for (int m = 0; m < count; m++) {
        Vectors.add(residuals, -weights[m], ofArm[m], 0, residuals.length);
      }
      for (int m = 0; m < count; m++) {
        for (int s = 0; s < residuals.length; s++) {
          terms[m][s] += residuals[s] * ofArm[m][s];
        }
      }
    }
    return Arrays.stream(terms)
        .mapToDouble(ofMember -> EVIDENCE * Math.sqrt(Vectors.dot(ofMember, ofMember)))
        .toArray();
  }

  /** Coordinate descent within the bounds; the outcome is the last row of {@code products}. */
  private static double[] solve(double[][] products, double[] margins) {
    int count = margins.length;
    double[] weights = new double[count];
    double largestChange = 1;
    for (int sweep = 0; sweep < MOST_SWEEPS && largestChange > 1e-10; sweep++) {
      largestChange = 0;
      for (int m = 0; m < count; m++) {
        if (products[m][m] > 1e-20 * products[count][count]) {
          double slope =
              products[m][count] - margins[m] - Vectors.dot(products[m], weights, 0, count);
          double next = Math.min(LARGEST_WEIGHT, Math.max(0, weights[m] + slope / products[m][m]));
          largestChange = Math.max(largestChange, Math.abs(next - weights[m]));
          weights[m] = next;
        }
      }
    }
    return weights;
  }
}
