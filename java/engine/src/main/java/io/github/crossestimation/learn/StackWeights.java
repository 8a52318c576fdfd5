package io.github.crossestimation.learn;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.RowCells;
import io.github.crossestimation.scores.Series;
import io.github.crossestimation.scores.Variable;
import java.util.Arrays;

/**
 * The weights that minimize the summed variance of each arm's difference from the control. That
 * variance, the design's own, is a sum of squared deviations that are linear in the weights; so
 * this is non-negative least squares.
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
  private final double[] slopesSpent;

  /** {@code members} holds predictions by member, arm and row. */
  StackWeights(Experiment experiment, double[][][] members, double[] slopesSpent) {
    design = experiment.design();
    outcome = experiment.outcomes();
    this.members = members;
    this.slopesSpent = slopesSpent;
  }

  double[] without(Folds folds, int heldOut) {
    int count = members.length;
    int[] strata = design.blockOfRow().clone();
    Arrays.setAll(strata, i -> folds.foldOf(i) == heldOut ? -1 : strata[i]);
    RowCells cells = new RowCells(design, strata, null);
    double[][][] scores = new double[design.arms() - 1][count + 1][];
    double[][] products = new double[count + 1][count + 1];
    for (int m = 0; m <= count; m++) {
      JointMeans means =
          JointMeans.of(
              m == count
                  ? Measurements.unadjusted(cells.layout(), cells.measure(outcome))
                  : cells.measure(Variable.zero(cells.layout()), members[m]));
      for (int arm = 1; arm < design.arms(); arm++) {
        double[][] ofArm = scores[arm - 1];
        ofArm[m] = means.deviations(means.againstControl(Series.FIRST, arm));
        Vectors.scale(ofArm[m], m == count ? 1 : -1);
        for (int other = 0; other <= m; other++) {
          products[m][other] += Vectors.dot(ofArm[m], ofArm[other]);
        }
      }
    }
    Vectors.mirror(products);
    discountOwnRows(products);
    double[] weights = solve(products, new double[count]);
    return solve(products, margins(scores, weights));
  }

  /** Each slope that was fitted to these rows has fitted one unit's share of their noise. */
  private void discountOwnRows(double[][] products) {
    int y = members.length;
    for (int m = 0; m < y; m++) {
      double residual = products[y][y] - 2 * products[m][y] + products[m][m];
      double freedom = Math.max(1, design.units() - design.arms() - slopesSpent[m]);
      products[m][y] -= residual * slopesSpent[m] / freedom;
    }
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
