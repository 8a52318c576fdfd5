package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * Anderson acceleration of coordinate descent (Bertrand and Massias 2021): moves to the combination
 * of the latest sweeps' results whose steps cancel best, if that lowers the objective.
 */
final class Acceleration {
  private static final int WINDOW = 6;
  private static final double DEPENDENT_BELOW = 1e-12;

  /** Near the optimum the objective changes by less than its own rounding. */
  private static final double ROUNDING = 1e-14;

  private final Coordinates coordinates;
  private final double l1;
  private final double l2;

  /** The latest first. */
  private final List<Sweep> sweeps = new ArrayList<>();

  /** {@code products} has the step's products with itself and then with the earlier steps. */
  private record Sweep(double[] result, double[] sums, double[] step, double[] products) {}

  Acceleration(Coordinates coordinates, double l1, double l2) {
    this.coordinates = coordinates;
    this.l1 = l1;
    this.l2 = l2;
  }

  /** Takes over the members' coefficients as they were before the sweep. */
  void afterSweepFrom(double[] before) {
    Sweep latest = record(before);
    double[] weights = weights();
    if (weights.length < 2) {
      return;
    }
    double objective = objective();
    double[][] results = new double[weights.length][];
    double[][] sums = new double[weights.length][];
    for (int k = 0; k < weights.length; k++) {
      results[k] = sweeps.get(k).result();
      sums[k] = sweeps.get(k).sums();
    }
    double[] combined = combination(weights, results);
    moveTo(combined, combination(weights, sums));
    // The loss is quadratic only while the signs stay as they are.
    int[] indices = coordinates.indices();
    for (int k = 0; l1 > 0 && k < combined.length; k++) {
      if (combined[k] != 0
          && combined[k] * latest.result()[k] <= 0
          && coordinates.penalties()[indices[k]] > 0) {
        coordinates.set(indices[k], 0);
      }
    }
    if (!(objective() <= objective + ROUNDING)) {
      moveTo(latest.result(), latest.sums().clone());
      sweeps.subList(1, sweeps.size()).clear();
    }
  }

  private Sweep record(double[] before) {
    double[] result = PlainArrays.pick(coordinates.coefficients(), coordinates.indices());
    Vectors.add(before, -1, result, 0, result.length);
    if (sweeps.size() == WINDOW) {
      sweeps.remove(WINDOW - 1);
    }
    Sweep latest = new Sweep(result, coordinates.sums(), before, new double[sweeps.size() + 1]);
    sweeps.add(0, latest);
    for (int k = 0; k < sweeps.size(); k++) {
      latest.products()[k] = Vectors.dot(before, sweeps.get(k).step());
    }
    return latest;
  }

  /** The weights, adding to 1, of the shortest combination of the latest independent steps. */
  private double[] weights() {
    Cholesky factor = new Cholesky(DEPENDENT_BELOW);
    for (int k = 0; k < sweeps.size() && factor.size() == k; k++) {
      double[] entries = new double[k];
      for (int later = 0; later < k; later++) {
        entries[later] = sweeps.get(later).products()[k - later];
      }
      factor.append(entries, sweeps.get(k).products()[0], 1, 0);
    }
    double[] weights = new double[factor.size()];
    factor.solve(0, weights);
    Vectors.scale(weights, 1 / Vectors.sum(weights));
    return weights;
  }

  private static double[] combination(double[] weights, double[][] vectors) {
    double[] sum = new double[vectors[0].length];
    Vectors.addCombination(
        sum, weights, vectors, PlainArrays.indices(weights.length), weights.length, 0, sum.length);
    return sum;
  }

  private void moveTo(double[] values, double[] sums) {
    double[] coefficients = coordinates.coefficients();
    int[] indices = coordinates.indices();
    for (int k = 0; k < indices.length; k++) {
      coefficients[indices[k]] = values[k];
    }
    coordinates.restore(sums);
  }

  private double objective() {
    return coordinates.loss() + coordinates.penalty(l1, l2);
  }
}
