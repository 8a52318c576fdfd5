package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.products.TrainingSet;

/**
 * Chooses between Newton steps, which are exact, and coordinate descent, by the work that each
 * would do. Work is counted in the multiplications of a dense dot product, and never timed, so that
 * equal calls choose equally.
 */
class MethodChoice {
  /** A matrix product does about this many multiplications in the time of a dot product's one. */
  private static final double BLOCKED = 7;

  /**
   * The exact solution is worth this share of a pass over the data at each lambda, and a little.
   */
  private static final double PASSES_FOR_EXACTNESS = 0.25;

  private static final double WORK_FOR_EXACTNESS = 5e4;

  /** It is worth far more to an estimate, which must not show what method was chosen. */
  private static final double WORK_FOR_AN_ESTIMATE = 2e7;

  /** A ridge term needs a new factor at every lambda, which would spend all of that every time. */
  private static final double WORK_WITH_A_RIDGE_TERM = 2e6;

  /** The rows route would need too much memory for the factors of more features. */
  private static final int MOST_FACTORED_FROM_ROWS = 2500;

  private final TrainingSet training;
  private final boolean fromRows;
  private final double gramEntry;
  private final double allowance;
  private boolean newton = true;
  private double expectedSweeps;

  /** How much more descent has lately cost than Newton steps would have. */
  private double regret;

  private double newtonStep;
  private double sweep;
  private double returnToNewton;

  MethodChoice(TrainingSet training, PathSettings settings) {
    this.training = training;
    fromRows = training.rows() != null;
    // Products of sparse columns gain nothing from being done in blocks.
    gramEntry = Math.min(training.columnWork(), training.scaling.rows / BLOCKED);
    double forEstimate = settings.alpha() == 1 ? WORK_FOR_AN_ESTIMATE : WORK_WITH_A_RIDGE_TERM;
    allowance =
        PASSES_FOR_EXACTNESS * training.scaling.features * training.columnWork()
            + (settings.forEstimate() ? forEstimate : WORK_FOR_EXACTNESS);
    // Where columns are far from collinear, a warm start has five digits of the threshold,
    // and a sweep gains nearly one more.
    Goal goal = settings.goal(training.isDense());
    expectedSweeps = Math.max(2, 1.3 * (-Math.log10(goal.threshold()) - 5.5)) + goal.spareSweeps();
  }

  /** For a working set with so many non-zero coefficients, which so many features are joining. */
  boolean choosesNewton(int active, int arrivals, boolean ridge) {
    double size = (double) active + arrivals;
    double gramRow = fromRows ? size * gramEntry + 3.0 * training.scaling.rows : 0;
    double block = Math.min(size, Cholesky.BLOCK_ROWS);
    double factor = size * (block * block + (size * size - block * block) / BLOCKED) / 6;
    // Features leave about as often as they enter once they are as many as the rows.
    double leaving = arrivals * Math.min(1, size / training.scaling.rows) / 2;
    double updates = size * size * (arrivals / 2.0 / BLOCKED + leaving);
    newtonStep = arrivals * gramRow + size * size + (ridge ? factor + size * size * 4 : updates);
    returnToNewton =
        fromRows && size > MOST_FACTORED_FROM_ROWS
            ? Double.POSITIVE_INFINITY
            : size * gramRow + (ridge ? 0 : factor);
    sweep = Math.max(1, fromRows ? 2 * size * training.columnWork() : size * size);
    newton &= newtonStep <= expectedSweeps * sweep + allowance && Double.isFinite(returnToNewton);
    return newton;
  }

  /** Descent is given up once it has wasted as much as going back to Newton steps costs. */
  double mostSweeps() {
    return Math.max(expectedSweeps, (returnToNewton + newtonStep - regret) / sweep);
  }

  void descended(int sweeps) {
    regret = Math.max(0, regret + sweeps * sweep - newtonStep);
  }

  void gaveUp() {
    expectedSweeps = Math.max(2 * expectedSweeps, mostSweeps());
    regret = 0;
    newton = true;
  }
}
