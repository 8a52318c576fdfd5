package io.github.crossestimation.solvers;

import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.RowTrainingSet;
import io.github.crossestimation.products.TrainingSet;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The elastic net for squared error. At each lambda it takes Newton steps on the Gram matrix of its
 * working set, or else descends: on the residuals where there are rows, and on that matrix where
 * there are none. {@link MethodChoice} says which.
 */
final class LeastSquaresSolver extends ScreenedSolver {
  private static final int ROUNDS_BEFORE_SETTLING = 20;

  private final TrainingSet training;
  private final MethodChoice choice;
  private final double[] correlations;
  private Coordinates coordinates;
  private Coefficients solution = Coefficients.ZERO;

  /** One of these two is in use. */
  private @Nullable ActiveSetNewton newton;

  private @Nullable Descent descent;

  LeastSquaresSolver(TrainingSet training, Convergence convergence, MethodChoice choice) {
    super(training.scaling, convergence);
    this.training = training;
    this.choice = choice;
    correlations = training.screenedGradient(Coefficients.ZERO, 0, new BitSet()).clone();
    WorkingSet set = new WorkingSet(training, correlations);
    coordinates = set;
    newton = new ActiveSetNewton(set);
  }

  /** Goes on from another solver's solution. */
  void descendFrom(Coefficients start) {
    solution = start;
    useDescent();
  }

  @Override
  BitSet members() {
    return coordinates.members();
  }

  @Override
  void anticipate(double multiple) {
    if (descent != null) {
      descent.extrapolate(multiple);
    }
    if (coordinates instanceof ResidualCoordinates residuals) {
      residuals.dismissIdle(solution);
    }
  }

  @Override
  void minimizeWith(int[] arrivals, double l1, double l2, Goal goal) {
    if (!choice.choosesNewton(solution.size(), arrivals.length, l2 > 0) && descent == null) {
      useDescent();
    }
    coordinates.admit(arrivals);
    if (descent != null) {
      int sweeps = descent.minimize(l1, l2, goal, choice.mostSweeps());
      if (sweeps >= 0) {
        choice.descended(sweeps);
      } else {
        choice.gaveUp();
        useNewton();
      }
    }
    if (newton != null) {
      finishExactly(newton, l1, l2, goal);
    }
    solution = coordinates.solution();
  }

  @Override
  double[] gradient(double l1) {
    if (coordinates instanceof ResidualCoordinates residuals) {
      return residuals.screenedGradient(l1);
    }
    return solution.size() == 0 ? correlations : training.screenedGradient(solution, l1, members());
  }

  @Override
  double margin() {
    return coordinates instanceof ResidualCoordinates ? 0.6 : 0.25;
  }

  @Override
  boolean correctWith(int[] missed, double l1, double l2, Goal goal) {
    if (descent == null) {
      minimizeWith(missed, l1, l2, goal);
      return true;
    }
    boolean moved = descent.movesFar(coordinates.admit(missed), l1, l2, goal);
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
    return -2 * coordinates.loss();
  }

  @Override
  double meanFit() {
    return scaling.arms[0].means()[scaling.outcomeColumn];
  }

  @Override
  double nullDeviance() {
    return scaling.outcomeScale * scaling.outcomeScale * scaling.weight;
  }

  @Override
  double gainMeasuredAgainst(double explained) {
    return explained;
  }

  @Override
  Solver forRidge(double threshold) {
    return RidgeSolver.suits(scaling) ? new RidgeSolver(training, threshold, this) : this;
  }

  private void useDescent() {
    RowTrainingSet rows = training.rows();
    if (rows != null) {
      int[] members = members().stream().toArray();
      coordinates = new ResidualCoordinates(rows, solution);
      coordinates.admit(members);
    }
    newton = null;
    descent = new Descent(coordinates, convergence);
  }

  private void useNewton() {
    WorkingSet set =
        coordinates instanceof WorkingSet kept
            ? kept
            : new WorkingSet(training, correlations).startingFrom(coordinates);
    coordinates = set;
    descent = null;
    newton = new ActiveSetNewton(set);
  }

  /** Alternates Newton steps on the non-zero coefficients with coordinate steps on the others. */
  private void finishExactly(ActiveSetNewton steps, double l1, double l2, Goal goal) {
    for (int round = 0; convergence.allowsPass(); round++) {
      steps.minimize(l1, l2, training.workers);
      double largestGain = steps.set.sweepZeros(l1, l2);
      // Nearly dependent features can enter and be traded away for ever, to no effect on the loss.
      if (largestGain == 0 || (round >= ROUNDS_BEFORE_SETTLING && largestGain < goal.threshold())) {
        break;
      }
    }
    if (l2 == 0) {
      steps.set.releaseActiveRows();
    }
  }
}
