package io.github.crossestimation.linear.solvers;

import io.github.crossestimation.linear.products.Coefficients;
import io.github.crossestimation.linear.products.RowTrainingSet;
import io.github.crossestimation.linear.products.Scaling;
import io.github.crossestimation.linear.products.TrainingSet;
import java.util.Objects;

/**
 * Walks one training set down its grid of lambdas, following glmnet's rules for the grid and its
 * end.
 */
public final class PathWalker {
  private static final double SMALLEST_GRID_ALPHA = 1e-3;
  private static final double SMALLEST_RATIO = 1e-6;
  private static final int FEWEST_LAMBDAS = 5;
  private static final double MOST_EXPLAINED = 0.999;
  private static final double LEAST_RELATIVE_GAIN = 1e-5;

  /** Longer jumps are broken up, since warm starts and screening rely on small ones. */
  private static final double LONGEST_JUMP = 0.7;

  private static final double SMALLEST_STEPPING_RATIO = 1e-4;

  private final TrainingSet training;
  private final PathSettings settings;
  private final Convergence convergence;
  private final double largestLambda;
  private final double[] grid;
  private Solver solver;
  private double solvedLambda;
  private int steps;
  private boolean ended;
  private double explained;
  private Coefficients current;
  private Coefficients previous;

  public PathWalker(TrainingSet training, PathSettings settings) {
    this(
        training,
        settings,
        training.rows() == null
            ? Integer.MAX_VALUE
            : ((RowTrainingSet) training).mostWorkingFeatures());
  }

  PathWalker(TrainingSet training, PathSettings settings, int mostWorkingFeatures) {
    this.training = training;
    this.settings = settings;
    Scaling scaling = training.scaling;
    convergence = new Convergence(settings.threshold(), settings.mostPasses(), training.workers);
    WorkingSetSolver general = new WorkingSetSolver(training, convergence, mostWorkingFeatures);
    largestLambda =
        general.start() * scaling.outcomeScale / Math.max(settings.alpha(), SMALLEST_GRID_ALPHA);
    solvedLambda = largestLambda;
    current = scaling.unscaled(general.solution());
    previous = current;
    explained = general.explained();
    solver =
        settings.alpha() == 0 && RidgeSolver.suits(scaling)
            ? new RidgeSolver(training, convergence)
            : general;
    grid =
        settings.lambdas() != null
            ? settings.lambdas()
            : defaultGrid(scaling, settings, largestLambda);
  }

  private static double[] defaultGrid(Scaling scaling, PathSettings settings, double largest) {
    double glmnetRatio = scaling.rows < scaling.features ? 1e-2 : 1e-4;
    double ratio =
        Double.isNaN(settings.smallestLambdaRatio())
            ? glmnetRatio
            : Math.max(SMALLEST_RATIO, settings.smallestLambdaRatio());
    double[] grid = new double[largest == 0 ? 1 : settings.lambdaCount()];
    double step = Math.pow(ratio, 1.0 / Math.max(1, grid.length - 1));
    grid[0] = largest;
    for (int k = 1; k < grid.length; k++) {
      grid[k] = grid[k - 1] * step;
    }
    return grid;
  }

  /** Every lambda that the path may reach. */
  public double[] grid() {
    return grid;
  }

  /** Solves at the next lambda; false if the path has ended. */
  public boolean advance() {
    if (ended) {
      return false;
    }
    boolean ownGrid = settings.lambdas() == null;
    double before = explained;
    // A grid of its own starts at an infinite penalty, though it is labelled with a finite one.
    if (steps > 0 || !ownGrid) {
      solveAt(grid[steps]);
      previous = current;
      current = training.scaling.unscaled(solver.solution());
      explained = solver.explained();
    }
    steps++;
    boolean saturated =
        explained > MOST_EXPLAINED || explained - before < LEAST_RELATIVE_GAIN * explained;
    ended =
        steps == grid.length
            || convergence.failed()
            || (ownGrid && steps >= FEWEST_LAMBDAS && saturated);
    return true;
  }

  /** The latest solution, on the data's own scale. */
  public Coefficients coefficients() {
    return current;
  }

  public double explained() {
    return explained;
  }

  public boolean hasEnded() {
    return ended;
  }

  public boolean converged() {
    return !convergence.failed();
  }

  /**
   * The solution at a lambda from another grid, as cv.glmnet finds it: linear between this grid's
   * points, and constant beyond them. Calls must come with falling lambdas.
   */
  public Coefficients interpolate(double lambda) {
    while (!ended && (steps == 0 || grid[steps - 1] > lambda)) {
      advance();
    }
    if (steps == 1 || lambda <= grid[steps - 1]) {
      return current;
    }
    return previous.toward(
        current, (grid[steps - 2] - lambda) / (grid[steps - 2] - grid[steps - 1]));
  }

  private void solveAt(double lambda) {
    while (solvedLambda * LONGEST_JUMP
        > Math.max(lambda, SMALLEST_STEPPING_RATIO * largestLambda)) {
      solveOnce(solvedLambda * LONGEST_JUMP);
    }
    solveOnce(lambda);
  }

  private void solveOnce(double lambda) {
    double scaled = lambda / training.scaling.outcomeScale;
    while (!solver.solve(settings.alpha() * scaled, (1 - settings.alpha()) * scaled)) {
      solver =
          new ResidualSolver(
              Objects.requireNonNull(training.rows()), convergence, solver.solution());
    }
    solvedLambda = Math.min(lambda, solvedLambda);
  }
}
