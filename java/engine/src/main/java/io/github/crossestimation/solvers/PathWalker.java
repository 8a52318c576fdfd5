package io.github.crossestimation.solvers;

import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.RowTrainingSet;
import io.github.crossestimation.products.Scaling;
import io.github.crossestimation.products.TrainingSet;
import java.util.function.Function;

/**
 * Walks one training set down its grid of lambdas, following glmnet's rules for the grid and its
 * end.
 */
public final class PathWalker {
  private static final double SMALLEST_GRID_ALPHA = 1e-3;
  private static final double SMALLEST_RATIO = 1e-6;
  private static final int FEWEST_LAMBDAS = 5;
  private static final double MOST_EXPLAINED = 0.999;
  private static final double LEAST_GAIN = 1e-5;

  /** Longer jumps are broken up, since warm starts and screening rely on small ones. */
  private static final double LONGEST_JUMP = 0.6;

  private static final double SMALLEST_STEPPING_RATIO = 1e-4;

  /** On the way to a lambda, descent stops when its steps are this share of the penalty. */
  private static final double ROUGH_SHARE = 0.03;

  private final TrainingSet training;
  private final PathSettings settings;
  private final Convergence convergence;
  private final Goal goal;
  private final ScreenedSolver general;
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
    this(training, settings, new MethodChoice(training, settings));
  }

  PathWalker(TrainingSet training, PathSettings settings, MethodChoice choice) {
    this(training, settings, limit -> new LeastSquaresSolver(training, limit, choice));
  }

  public static PathWalker logistic(RowTrainingSet training, Events events, PathSettings settings) {
    return new PathWalker(
        training, settings, limit -> new LogisticPathSolver(training, events, limit));
  }

  private PathWalker(
      TrainingSet training, PathSettings settings, Function<Convergence, ScreenedSolver> solverOf) {
    this.training = training;
    this.settings = settings;
    Scaling scaling = training.scaling;
    convergence = new Convergence(settings.mostPasses(), training.workers);
    goal = settings.goal(training.isDense());
    general = solverOf.apply(convergence);
    largestLambda =
        general.start() * scaling.outcomeScale / Math.max(settings.alpha(), SMALLEST_GRID_ALPHA);
    solvedLambda = largestLambda;
    current = scaling.unscaled(general.solution());
    previous = current;
    explained = general.explained();
    solver = settings.alpha() == 0 ? general.forRidge(settings.ridgeThreshold()) : general;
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
        explained > MOST_EXPLAINED
            || explained - before < LEAST_GAIN * general.gainMeasuredAgainst(explained);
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

  /** The weighted mean of the latest fitted values, where there is one arm and an intercept. */
  public double meanFit() {
    return general.meanFit();
  }

  public double nullDeviance() {
    return general.nullDeviance();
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
    // The Lanczos basis needs no warm start.
    while (solver == general
        && solvedLambda * LONGEST_JUMP
            > Math.max(lambda, SMALLEST_STEPPING_RATIO * largestLambda)) {
      double next = solvedLambda * LONGEST_JUMP;
      double step = ROUGH_SHARE * settings.alpha() * next / training.scaling.outcomeScale;
      solveOnce(next, new Goal(Math.max(step * step, goal.threshold()), 0, false));
    }
    solveOnce(lambda, goal);
  }

  private void solveOnce(double lambda, Goal closeness) {
    double scaled = lambda / training.scaling.outcomeScale;
    solver = solver.solve(settings.alpha() * scaled, (1 - settings.alpha()) * scaled, closeness);
    solvedLambda = Math.min(lambda, solvedLambda);
  }
}
