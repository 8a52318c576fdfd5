package io.github.crossestimation.linear.solvers;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.linear.products.Coefficients;
import io.github.crossestimation.linear.products.RowProducts;
import io.github.crossestimation.linear.products.RowTrainingSet;
import io.github.crossestimation.linear.products.Scaling;
import io.github.crossestimation.linear.products.SortedColumns;
import io.github.crossestimation.moments.Parts;
import java.util.Arrays;

/**
 * Coordinate descent that updates residuals, for active sets too large for a Gram matrix.
 *
 * <p>The true residual is the stored one less a shift in each centring group. An update then
 * touches a sparse column's non-zero rows and the shifts, and never fills in.
 */
final class ResidualSolver implements Solver {
  private final Scaling scaling;
  private final RowProducts products;
  private final SortedColumns sorted;
  private final Convergence convergence;
  private final double[] offsets;
  private final int groupsPerArm;
  private final double[] groupWeights;
  private final double[] coefficients;
  private final double[] residual;
  private final double[] shifts;
  private double[] earlierCoefficients;
  private double[] earlierResidual;

  ResidualSolver(RowTrainingSet training, Convergence convergence, Coefficients start) {
    this.convergence = convergence;
    scaling = training.scaling;
    products = training.products;
    sorted = products.sorted;
    offsets = products.offsets.values();
    groupsPerArm = products.offsets.groupsPerArm();
    shifts = new double[products.offsets.groups()];
    groupWeights = new double[shifts.length];
    for (int group = 0; group < shifts.length; group++) {
      int arm = group / groupsPerArm;
      int fold = group % groupsPerArm;
      double ofFold = fold == scaling.heldOut ? 0 : sorted.statistics.weight(arm, fold);
      groupWeights[group] = groupsPerArm == 1 ? scaling.arms[arm].weight() : ofFold;
    }
    coefficients = start.toArray(scaling.features);
    residual = training.residual(start);
    earlierCoefficients = coefficients.clone();
    earlierResidual = residual.clone();
  }

  @Override
  public boolean solve(double l1, double l2) {
    extrapolate();
    while (convergence.allowsPass() && sweep(l1, l2, false) >= convergence.threshold) {
      boolean settled = false;
      while (!settled && convergence.allowsPass()) {
        settled = sweep(l1, l2, true) < convergence.threshold;
      }
    }
    applyShifts();
    return true;
  }

  @Override
  public Coefficients solution() {
    return Coefficients.nonZeroOf(coefficients);
  }

  @Override
  public double explained() {
    return 1 - Vectors.dot(residual, residual) / scaling.weight;
  }

  /** Repeats the last step of the path, and then stops at 0 whatever that took across it. */
  private void extrapolate() {
    double[] current = coefficients.clone();
    double[] currentResidual = residual.clone();
    for (int i = 0; i < residual.length; i++) {
      residual[i] += residual[i] - earlierResidual[i];
    }
    for (int f = 0; f < current.length; f++) {
      coefficients[f] += current[f] - earlierCoefficients[f];
      if (coefficients[f] != 0 && coefficients[f] * current[f] <= 0) {
        set(f, 0);
      }
    }
    earlierCoefficients = current;
    earlierResidual = currentResidual;
  }

  private double sweep(double l1, double l2, boolean onlyActive) {
    double largest = 0;
    for (int f = 0; f < coefficients.length; f++) {
      double old = coefficients[f];
      if (old == 0 && (onlyActive || !scaling.isUsable(f))) {
        continue;
      }
      double diagonal = scaling.diagonal[f];
      double next =
          Solver.coordinateMinimum(
              gradient(f) + diagonal * old,
              l1 * scaling.penalty[f],
              diagonal + l2 * scaling.penalty[f]);
      if (next != old) {
        set(f, next);
        largest = Math.max(largest, diagonal * (next - old) * (next - old));
      }
    }
    return largest;
  }

  private double gradient(int feature) {
    int column = scaling.terms.column(feature);
    double[] pattern = scaling.terms.patternOf(feature);
    double sum = 0;
    for (int arm = 0; arm < pattern.length; arm++) {
      if (pattern[arm] == 0) {
        continue;
      }
      // The held-out rows of the residual stay 0, so the product may run over them.
      double dot = sorted.dot(column, residual, products.armStart(arm), products.armStart(arm + 1));
      for (int group = arm * groupsPerArm; group < (arm + 1) * groupsPerArm; group++) {
        dot -= groupWeights[group] * offsets[column * shifts.length + group] * shifts[group];
      }
      sum += pattern[arm] * dot;
    }
    return sum * scaling.inverseScale[feature] / scaling.weight;
  }

  private void set(int feature, double value) {
    int column = scaling.terms.column(feature);
    double[] pattern = scaling.terms.patternOf(feature);
    for (int arm = 0; arm < pattern.length; arm++) {
      if (pattern[arm] == 0) {
        continue;
      }
      double factor =
          (coefficients[feature] - value) * scaling.inverseScale[feature] * pattern[arm];
      sorted.add(residual, factor, column, products.armStart(arm), products.gapStart(arm));
      sorted.add(residual, factor, column, products.gapEnd(arm), products.armStart(arm + 1));
      for (int group = arm * groupsPerArm; group < (arm + 1) * groupsPerArm; group++) {
        shifts[group] += factor * offsets[column * shifts.length + group];
      }
    }
    coefficients[feature] = value;
  }

  private void applyShifts() {
    Parts parts = sorted.parts;
    for (int part = 0; groupsPerArm > 0 && part < parts.count(); part++) {
      if (part % parts.folds() != scaling.heldOut) {
        double shift = shifts[groupsPerArm == 1 ? part / parts.folds() : part];
        Vectors.add(residual, -shift, sorted.rootWeights, parts.start(part), parts.start(part + 1));
      }
    }
    Arrays.fill(shifts, 0);
  }
}
