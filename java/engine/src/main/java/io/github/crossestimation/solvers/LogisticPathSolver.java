package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.RowTrainingSet;
import java.util.BitSet;

/**
 * The elastic net for the logistic loss, by proximal Newton steps: coordinate descent on the
 * quadratic that matches the loss, which is matched anew until its error no longer counts.
 */
final class LogisticPathSolver extends ScreenedSolver {
  /** A rise of the objective below this is rounding, and no sign that a step overshot. */
  private static final double ROUNDING_OF_LOSS = 1e-8;

  private final RowTrainingSet training;
  private final LogisticCoordinates coordinates;
  private final LogisticExpansion expansion;
  private final Descent descent;
  private final double leastLoss;
  private final double nullLoss;

  /** The solver's loss is the mean negative log likelihood over this. */
  private final double unit;

  private Coefficients solution = Coefficients.ZERO;

  LogisticPathSolver(RowTrainingSet training, Events events, Convergence convergence) {
    super(training.scaling, convergence);
    this.training = training;
    unit = scaling.outcomeScale * scaling.outcomeScale;
    expansion = new LogisticExpansion(training, events);
    coordinates = new LogisticCoordinates(training, expansion, events.intercept());
    descent = new Descent(coordinates, convergence);
    coordinates.expandAt(expansion.linear());
    takeNewtonSteps(0, 0, new Goal(Goal.EXACT, 0, true));
    leastLoss = expansion.leastLoss();
    nullLoss = loss() - leastLoss;
  }

  @Override
  BitSet members() {
    return coordinates.members();
  }

  @Override
  void anticipate(double multiple) {
    descent.extrapolate(multiple);
    coordinates.dismissIdle(solution);
  }

  @Override
  void minimizeWith(int[] arrivals, double l1, double l2, Goal goal) {
    coordinates.admit(arrivals);
    coordinates.expandAt(coordinates.sums());
    takeNewtonSteps(l1, ridge(l2), ofDeviance(goal));
    solution = coordinates.solution();
  }

  private void takeNewtonSteps(double l1, double l2, Goal goal) {
    while (!convergence.failed()) {
      double objective = objective(l1, l2);
      double[] linear = expansion.linear();
      double[] values = PlainArrays.pick(coordinates.coefficients, coordinates.indices());
      descent.minimize(l1, l2, goal, Double.POSITIVE_INFINITY);
      if (expansion.mostGainFromError(coordinates.shifted()) < goal.threshold()) {
        return;
      }
      coordinates.expandAt(coordinates.sums());
      while (objective(l1, l2) > objective + ROUNDING_OF_LOSS && convergence.allowsPass()) {
        goHalfwayBack(values, linear);
      }
    }
  }

  private void goHalfwayBack(double[] values, double[] linear) {
    int[] indices = coordinates.indices();
    for (int k = 0; k < indices.length; k++) {
      coordinates.coefficients[indices[k]] = (coordinates.coefficients[indices[k]] + values[k]) / 2;
    }
    double[] halfway = expansion.linear();
    Vectors.add(halfway, 1, linear, 0, linear.length);
    Vectors.scale(halfway, 0.5);
    coordinates.expandAt(halfway);
  }

  private double objective(double l1, double l2) {
    return expansion.loss / unit + coordinates.penalty(l1, l2);
  }

  private double loss() {
    return expansion.loss + unit * coordinates.loss();
  }

  /** Unlike that of least squares, glmnet's ridge penalty here ignores the outcome's scale. */
  private double ridge(double l2) {
    return l2 * scaling.outcomeScale;
  }

  private Goal ofDeviance(Goal goal) {
    double threshold = Math.max(Goal.EXACT, goal.threshold() * nullLoss / unit);
    return new Goal(threshold, goal.spareSweeps(), goal.checked());
  }

  @Override
  double[] gradient(double l1) {
    return training.screenedGradient(coordinates.shifted().clone(), l1, members());
  }

  @Override
  double margin() {
    return 0.5;
  }

  @Override
  boolean correctWith(int[] missed, double l1, double l2, Goal goal) {
    coordinates.measure(coordinates.admit(missed));
    boolean moved = descent.movesFar(missed, l1, ridge(l2), ofDeviance(goal));
    if (moved) {
      minimizeWith(new int[0], l1, l2, goal);
    }
    solution = coordinates.solution();
    return moved;
  }

  @Override
  public Coefficients solution() {
    return solution;
  }

  @Override
  public double explained() {
    return 1 - (loss() - leastLoss) / nullLoss;
  }

  @Override
  double meanFit() {
    return expansion.mean(coordinates.sums());
  }

  @Override
  double nullDeviance() {
    return 2 * nullLoss * scaling.weight;
  }

  @Override
  double gainMeasuredAgainst(double explained) {
    return 1;
  }
}
