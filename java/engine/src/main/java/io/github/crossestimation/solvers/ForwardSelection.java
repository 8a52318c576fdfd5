package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.TrainingSet;
import java.util.ArrayList;
import java.util.List;

/** Subset selection: each step adds the feature that lowers the residual sum of squares most. */
public final class ForwardSelection {
  private static final double DEPENDENT_BELOW = 1e-9;

  /** Gains this close are ties, as between duplicated columns, and go to the earlier feature. */
  private static final double TIE = 1 + 1e-9;

  private final TrainingSet training;
  private final Cholesky factor = new Cholesky(0);
  private final List<Integer> selected = new ArrayList<>();

  /** For each selected feature, every feature's product with the unit direction that it added. */
  private final List<double[]> directions = new ArrayList<>();

  private final double[] correlations;
  private final double[] gradient;
  private final double[] unexplained;

  public ForwardSelection(TrainingSet training) {
    this.training = training;
    correlations = training.gradient(Coefficients.ZERO);
    gradient = correlations.clone();
    unexplained = training.scaling.diagonal.clone();
  }

  /** The least-squares fit on the features so far, on the data's own scale. */
  public Coefficients coefficients() {
    double[] solution = new double[selected.size()];
    factor.solve(0, solution);
    double[] all = new double[gradient.length];
    for (int k = 0; k < solution.length; k++) {
      all[selected.get(k)] = solution[k];
    }
    return training.scaling.unscaled(Coefficients.nonZeroOf(all));
  }

  /** Adds nothing once no feature would gain. */
  public void addBest() {
    training.workers.stopIfCancelled();
    int best = -1;
    double bestGain = 1e-20;
    for (int f = 0; f < gradient.length; f++) {
      if (unexplained[f] > DEPENDENT_BELOW
          && gradient[f] * gradient[f] > TIE * bestGain * unexplained[f]) {
        best = f;
        bestGain = gradient[f] * gradient[f] / unexplained[f];
      }
    }
    if (best >= 0) {
      add(best);
    }
  }

  private void add(int feature) {
    double[] direction = training.multiply(new Coefficients(new int[] {feature}, new double[] {1}));
    double[] entries = selected.stream().mapToDouble(earlier -> direction[earlier]).toArray();
    if (factor.append(entries, direction[feature], correlations[feature], 0)) {
      for (double[] earlier : directions) {
        Vectors.add(direction, -earlier[feature], earlier, 0, direction.length);
      }
      double length = Math.sqrt(unexplained[feature]);
      Vectors.scale(direction, 1 / length);
      Vectors.add(gradient, -gradient[feature] / length, direction, 0, gradient.length);
      for (int f = 0; f < direction.length; f++) {
        unexplained[f] -= direction[f] * direction[f];
      }
      directions.add(direction);
      selected.add(feature);
    }
    unexplained[feature] = 0;
  }
}
