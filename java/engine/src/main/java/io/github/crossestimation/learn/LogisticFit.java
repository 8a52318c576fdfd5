package io.github.crossestimation.learn;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.solvers.LogisticSolver;
import java.util.Arrays;
import java.util.List;

/** Logistic regressions without each fold and on all of them, walked down one grid of penalties. */
final class LogisticFit {
  private static final int GRID = 50;
  private static final double SMALLEST_GRID_ALPHA = 1e-3;
  private static final int STEPS_PAST_BEST = 8;

  /** Thresholds for a step that only leads on or is compared, and for a penalty that was given. */
  private static final double ROUGH = 1e-8;

  private static final double EXACT = 1e-16;

  private final Experiment experiment;
  private final Folds folds;
  private final double alpha;
  private final boolean inSample;
  private final Workers workers;
  private final double low;
  private final double high;

  /** The fits without each fold, if there are folds, and last the fit on all rows. */
  private final LogisticSolver[] solvers;

  /**
   * glmnet rescales penalty factors to average 1, and the arms' indicators have none. This makes
   * lambda that of its call with those indicators among the columns.
   */
  private final double penaltyScale;

  LogisticFit(Experiment experiment, Folds folds, double alpha, boolean inSample, Workers workers) {
    this.experiment = experiment;
    this.folds = folds;
    this.alpha = alpha;
    this.inSample = inSample;
    this.workers = workers;
    low = Arrays.stream(experiment.outcomes()).min().orElseThrow();
    high = Arrays.stream(experiment.outcomes()).max().orElseThrow();
    double[] events = Arrays.stream(experiment.outcomes()).map(y -> y == high ? 1 : 0).toArray();
    List<Column.Numeric> columns = experiment.covariates().features().columns();
    penaltyScale = (columns.size() + experiment.arms().size() - 1.0) / columns.size();
    solvers = new LogisticSolver[folds.count() > 1 ? folds.count() + 1 : 1];
    workers.forEach(
        solvers.length,
        k -> {
          int heldOut = k == solvers.length - 1 ? -1 : k;
          int[] training = folds.without(heldOut, new int[events.length]);
          solvers[k] =
              new LogisticSolver(
                  columns,
                  events,
                  experiment.design().armOfRow(),
                  training,
                  experiment.design().weights(),
                  workers);
        });
  }

  Predictions at(double lambda) {
    if (lambda == 0) {
      requireMoreRowsThanColumns();
      workers.forEach(solvers.length, k -> solvers[k].solveUnpenalized());
    } else {
      // Warm starts keep each reweighting close to its solution.
      for (double step = largestLambda() / 2; step > lambda; step /= 2) {
        solve(step, ROUGH);
      }
      solve(lambda, EXACT);
    }
    return predictions(lambda);
  }

  /** The predictions at the lambda of least held-out deviance. */
  Predictions tuned() {
    double smallest = experiment.rows() < experiment.covariates().features().size() ? 1e-2 : 1e-4;
    double ratio = Math.pow(smallest * Math.max(alpha, 0.1), 1.0 / (GRID - 1));
    double[] lambdas = new double[GRID];
    double[] errors = new double[GRID];
    Predictions chosen = predictions(0);
    int best = 0;
    int steps = 0;
    for (; steps < GRID && steps <= best + STEPS_PAST_BEST; steps++) {
      lambdas[steps] = steps == 0 ? largestLambda() : lambdas[steps - 1] * ratio;
      solve(lambdas[steps], ROUGH);
      for (int fold = 0; fold < folds.count(); fold++) {
        errors[steps] += solvers[fold].deviance(false) / experiment.rows();
      }
      if (steps == 0 || errors[steps] < errors[best]) {
        best = steps;
        chosen = predictions(lambdas[steps]);
      }
      workers.report((steps + 1.0) / GRID);
    }
    return chosen.withCurve(
        TuningCurve.of(
            "logistic",
            "lambda",
            Arrays.copyOf(lambdas, steps),
            Arrays.copyOf(errors, steps),
            new double[0],
            best));
  }

  private LogisticSolver onAllRows() {
    return solvers[solvers.length - 1];
  }

  private double largestLambda() {
    return onAllRows().largestPenalty() / penaltyScale / Math.max(alpha, SMALLEST_GRID_ALPHA);
  }

  private void solve(double lambda, double threshold) {
    double penalty = lambda * penaltyScale;
    workers
        .forWork(20.0 * experiment.rows() * solvers.length)
        .forEach(
            solvers.length,
            k -> solvers[k].solve(alpha * penalty, (1 - alpha) * penalty, threshold));
  }

  private Predictions predictions(double lambda) {
    double[][] byArm = new double[experiment.arms().size()][experiment.rows()];
    for (int arm = 0; arm < byArm.length; arm++) {
      for (int i = 0; i < experiment.rows(); i++) {
        byArm[arm][i] =
            (high - low) * (inSample ? onAllRows() : solvers[folds.foldOf(i)]).chance(arm, i);
      }
    }
    int[] sources = experiment.covariates().features().sources();
    double[] slopes = onAllRows().scaledSlopes();
    double[] importance = new double[experiment.covariates().columns().size()];
    for (int j = 0; j < slopes.length; j++) {
      importance[sources[j]] += slopes[j] * slopes[j];
    }
    Diagnostics diagnostics =
        new Diagnostics(importance, List.of(), List.of(), List.of(), warnings());
    double spent = inSample ? onAllRows().effectiveSlopes((1 - alpha) * lambda * penaltyScale) : 0;
    return new Predictions(byArm, !inSample, diagnostics).withSlopesSpent(spent);
  }

  private void requireMoreRowsThanColumns() {
    int columns = experiment.covariates().features().size();
    int rows = experiment.rows() - (folds.count() > 1 ? experiment.rows() / folds.count() : 0);
    if (columns >= rows - experiment.arms().size()) {
      throw new Inestimable(
          "Logistic regression with no penalty cannot fit "
              + columns
              + " covariate columns to "
              + rows
              + " rows.",
          "Leave out withLambda(), to have it tuned.");
    }
  }

  private List<String> warnings() {
    if (inSample && onAllRows().separates()) {
      throw new IllegalArgumentException(
          "The arms and covariates separate the two outcomes exactly, so logistic regression leaves"
              + " no variance to estimate. Cross-fit, raise the penalty in withLambda(), or use"
              + " fewer covariates.");
    }
    return Arrays.stream(solvers).allMatch(LogisticSolver::converged)
        ? List.of()
        : List.of(
            "The logistic regression did not converge. The interval may be wider than it need be.");
  }
}
