package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.Kernel;
import io.github.crossestimation.linalg.Matrices;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.RowProducts;
import io.github.crossestimation.products.RowTrainingSet;
import io.github.crossestimation.products.Scaling;
import io.github.crossestimation.products.SortedColumns;
import java.util.Arrays;

/**
 * Squared error as residuals, which each step of a coefficient updates.
 *
 * <p>Within a sweep, the true residual is the stored one less a shift in each centring group. An
 * update then touches a sparse column's non-zero rows and the shifts, and never fills in.
 */
final class ResidualCoordinates extends Members {
  private final RowTrainingSet training;
  private final Scaling scaling;
  private final RowProducts products;
  private final SortedColumns sorted;
  private final Kernel kernel;
  private final double[] offsets;
  private final int groupsPerArm;
  private final double[] groupWeights;
  private final double[] shifts;
  private double[] residual;

  ResidualCoordinates(RowTrainingSet training, Coefficients start) {
    super(start, training.scaling.penalty);
    this.training = training;
    scaling = training.scaling;
    products = training.products;
    sorted = products.sorted;
    kernel = Matrices.kernel(training.workers);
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
    residual = training.residual(start);
  }

  @Override
  public double[] sums() {
    return shifted().clone();
  }

  @Override
  public void restore(double[] sums) {
    residual = sums;
    Arrays.fill(shifts, 0);
  }

  @Override
  public double loss() {
    return (Vectors.dot(shifted(), residual) / scaling.weight - 1) / 2;
  }

  double[] screenedGradient(double l1) {
    return training.screenedGradient(sums(), l1, members());
  }

  @Override
  public double sweep(int[] order, double l1, double l2) {
    if (sorted.parts.arms() == 1 && shifts.length == 1) {
      return sweepOneGroup(order, l1, l2);
    }
    double largest = 0;
    for (int f : order) {
      double old = coefficients[f];
      double next = minimum(f, gradient(f), l1, l2);
      if (next != old) {
        set(f, next);
        double change = scaling.diagonal[f] * (next - old) * (next - old);
        largest = change > largest ? change : largest;
      }
    }
    return largest;
  }

  /** A sparse column has few values, and the loops over arms and groups would take as long. */
  private double sweepOneGroup(int[] order, double l1, double l2) {
    double[] inverseScale = scaling.inverseScale;
    double perWeight = 1 / scaling.weight;
    int end = products.armStart(1);
    int gapStart = products.gapStart(0);
    int gapEnd = products.gapEnd(0);
    double shift = shifts[0];
    double largest = 0;
    for (int f : order) {
      double old = coefficients[f];
      double mean = sorted.dot(f, residual, 0, end, kernel) * perWeight - offsets[f] * shift;
      double next = minimum(f, mean * inverseScale[f], l1, l2);
      if (next != old) {
        double factor = (old - next) * inverseScale[f];
        sorted.add(residual, factor, f, 0, gapStart);
        if (gapEnd < end) {
          sorted.add(residual, factor, f, gapEnd, end);
        }
        shift += factor * offsets[f];
        coefficients[f] = next;
        double change = scaling.diagonal[f] * (next - old) * (next - old);
        largest = change > largest ? change : largest;
      }
    }
    shifts[0] = shift;
    return largest;
  }

  private double minimum(int f, double gradient, double l1, double l2) {
    return Solver.coordinateMinimum(
        coefficients[f], gradient, scaling.diagonal[f], l1 * penalties[f], l2 * penalties[f]);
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
      double dot =
          sorted.dot(column, residual, products.armStart(arm), products.armStart(arm + 1), kernel);
      for (int group = arm * groupsPerArm; group < (arm + 1) * groupsPerArm; group++) {
        dot -= groupWeights[group] * offsets[column * shifts.length + group] * shifts[group];
      }
      sum += pattern[arm] * dot;
    }
    return sum * scaling.inverseScale[feature] / scaling.weight;
  }

  @Override
  public void set(int feature, double value) {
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

  /** The true residual, which the stored one is until the next step. */
  private double[] shifted() {
    Parts parts = sorted.parts;
    for (int part = 0; groupsPerArm > 0 && part < parts.count(); part++) {
      double shift = shifts[groupsPerArm == 1 ? part / parts.folds() : part];
      if (shift != 0 && part % parts.folds() != scaling.heldOut) {
        Vectors.add(residual, -shift, sorted.rootWeights, parts.start(part), parts.start(part + 1));
      }
    }
    Arrays.fill(shifts, 0);
    return residual;
  }
}
