package io.github.crossestimation.learn;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.RowCells;
import io.github.crossestimation.scores.Variable;
import java.util.Arrays;

/**
 * The {@link Objective}, as a function of a stack's weights. That variance, the design's own, is a
 * sum of squared deviations that are linear in the weights; so minimizing it is non-negative least
 * squares.
 */
@Internal
public final class MemberDeviations {
  /** Keeps a member that is nearly 0 in the other folds from being blown up in this one. */
  private static final double LARGEST_WEIGHT = 2;

  private static final int MOST_SWEEPS = 2000;

  /** The number of members, and so the outcome's place after them. */
  private final int outcome;

  /** By contrast, member and unit: what a member takes off the outcome's deviation. */
  private final double[][][] deviations;

  private final double[][] products;

  /** The sums of the second and fourth powers of some deviations. */
  public record Size(double squares, double fourthPowers) {
    /** The number of units if all are normal and alike, and less where a few dominate. */
    public double effectiveUnits() {
      return 3 * squares * (squares / fourthPowers);
    }
  }

  /**
   * The members' deviations in all but one fold, or in all if that is -1. {@code members} holds
   * predictions by member, arm and row.
   */
  MemberDeviations(Experiment experiment, double[][][] members, Folds folds, int heldOut) {
    Design design = experiment.design();
    RowCells cells = new RowCells(design, folds.without(heldOut, design.blockOfRow()));
    outcome = members.length;
    products = new double[outcome + 1][outcome + 1];
    double[][] ofOutcome =
        Objective.deviations(
            design,
            cells.layout(),
            Measurements.Measured.unadjusted(cells.layout(), cells.measure(experiment.outcomes())));
    deviations = new double[ofOutcome.length][outcome + 1][];
    for (int m = 0; m <= outcome; m++) {
      double[][] terms =
          m == outcome
              ? ofOutcome
              : Objective.deviations(
                  design, cells.layout(), cells.measure(Variable.zero(cells.layout()), members[m]));
      for (int term = 0; term < terms.length; term++) {
        double[][] ofArm = deviations[term];
        ofArm[m] = terms[term];
        Vectors.scale(ofArm[m], m == outcome ? 1 : -1);
        double[] dots = new double[m + 1];
        Vectors.dots(ofArm, PlainArrays.indices(m + 1), m + 1, ofArm[m], 0, ofArm[m].length, dots);
        Vectors.add(products[m], 1, dots, 0, m + 1);
      }
    }
    Vectors.mirror(products);
  }

  public int members() {
    return outcome;
  }

  public double unadjustedVariance() {
    return products[outcome][outcome];
  }

  /** The variance with one member alone, at a weight of 1. */
  public double varianceWith(int member) {
    return unadjustedVariance() - 2 * products[member][outcome] + products[member][member];
  }

  /** What some weights leave. */
  public Size left(double[] weights) {
    double squares = 0;
    double fourthPowers = 0;
    for (double[][] ofArm : deviations) {
      for (double residual : residuals(ofArm, weights)) {
        squares += residual * residual;
        fourthPowers += residual * residual * residual * residual;
      }
    }
    return new Size(squares, fourthPowers);
  }

  /** A robust standard error of each member's product with what some weights leave. */
  double[] standardErrors(double[] weights) {
    double[][] terms = new double[outcome][deviations[0][0].length];
    for (double[][] ofArm : deviations) {
      double[] residuals = residuals(ofArm, weights);
      for (int m = 0; m < outcome; m++) {
        for (int unit = 0; unit < residuals.length; unit++) {
          terms[m][unit] += residuals[unit] * ofArm[m][unit];
        }
      }
    }
    return Arrays.stream(terms)
        .mapToDouble(ofMember -> Math.sqrt(Vectors.dot(ofMember, ofMember)))
        .toArray();
  }

  /**
   * Coordinate descent within the bounds, with a ridge penalty, and with a shift added to each
   * member's product with the outcome.
   */
  public double[] solve(double penalty, double[] shifts) {
    double[] weights = new double[outcome];
    double largestChange = 1;
    for (int sweep = 0; sweep < MOST_SWEEPS && largestChange > 1e-10; sweep++) {
      largestChange = 0;
      for (int m = 0; m < outcome; m++) {
        double curvature = products[m][m] + penalty;
        if (curvature > 1e-20 * unadjustedVariance()) {
          double slope =
              products[m][outcome]
                  + shifts[m]
                  - penalty * weights[m]
                  - Vectors.dot(products[m], weights, 0, outcome);
          double next = Math.min(LARGEST_WEIGHT, Math.max(0, weights[m] + slope / curvature));
          largestChange = Math.max(largestChange, Math.abs(next - weights[m]));
          weights[m] = next;
        }
      }
    }
    return weights;
  }

  private double[] residuals(double[][] ofArm, double[] weights) {
    double[] residuals = ofArm[outcome].clone();
    for (int m = 0; m < outcome; m++) {
      Vectors.add(residuals, -weights[m], ofArm[m], 0, residuals.length);
    }
    return residuals;
  }
}
