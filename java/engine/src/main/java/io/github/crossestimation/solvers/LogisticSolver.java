package io.github.crossestimation.solvers;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.moments.PartStatistics;
import io.github.crossestimation.moments.Parts;
import io.github.crossestimation.products.Centring;
import io.github.crossestimation.products.FoldedRegression;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Elastic-net logistic regression with a free intercept in each arm (Friedman, Hastie and
 * Tibshirani 2010): reweighted least squares, solved by coordinate descent on standardized columns.
 * Held-out rows weigh nothing, but their linear predictor is kept current.
 */
public final class LogisticSolver {
  private static final int MOST_REWEIGHTINGS = 100;
  private static final int MOST_SWEEPS = 20_000;

  /** Keeps a step finite where a chance has reached 0 or 1. */
  private static final double LEAST_WEIGHT = 1e-12;

  private final List<Column.Numeric> columns;
  private final double[] events;
  private final int[] armOfRow;
  private final double[] rowWeights;
  private final Parts parts;
  private final Workers workers;

  /** Each training row's share of their weight, and 0 for the others. */
  private final double[] shares;

  /** Dense columns are centred, and sparse ones left to the intercepts. */
  private final double[] centres;

  private final double[] inverseScales;
  private final double[] intercepts;
  private final double[] scaledSlopes;
  private final double[] curvatures;

  /** Each row's slopes times its columns, without the intercept. */
  private final double[] linear;

  private final double[] weights;

  /** Each row's weight times its working residual. */
  private final double[] residuals;

  private boolean converged = true;

  /** {@code events} are 0 or 1, and {@code foldOfRow} is 0 for the rows to learn from, else -1. */
  public LogisticSolver(
      List<Column.Numeric> columns,
      double[] events,
      int[] armOfRow,
      int[] foldOfRow,
      double @Nullable [] rowWeights,
      Workers workers) {
    this.rowWeights = rowWeights == null ? PlainArrays.filled(events.length, 1) : rowWeights;
    this.columns = columns;
    this.events = events;
    this.armOfRow = armOfRow;
    this.workers = workers;
    parts = new Parts(new int[events.length], 1, foldOfRow, 1, rowWeights);
    PartStatistics.Pooled spread = PartStatistics.of(columns, parts, workers).pool(0, -1, false);
    shares =
        IntStream.range(0, events.length)
            .mapToDouble(i -> foldOfRow[i] < 0 ? 0 : this.rowWeights[i] / spread.weight())
            .toArray();
    centres = new double[columns.size()];
    inverseScales = new double[columns.size()];
    for (int j = 0; j < centres.length; j++) {
      centres[j] = columns.get(j) instanceof Column.Dense ? spread.means()[j] : 0;
      inverseScales[j] =
          spread.squares()[j] > 0 ? Math.sqrt(spread.weight() / spread.squares()[j]) : 0;
    }
    intercepts = new double[Groups.countOf(armOfRow)];
    scaledSlopes = new double[centres.length];
    curvatures = new double[centres.length];
    linear = new double[events.length];
    weights = new double[events.length];
    residuals = new double[events.length];
    solve(Double.POSITIVE_INFINITY, 0, 1e-12);
  }

  /** Before any slope is fitted, the l1 penalty below which one would be. */
  public double largestPenalty() {
    reweight();
    return IntStream.range(0, centres.length)
        .mapToDouble(j -> Math.abs(gradient(j)))
        .max()
        .orElse(0);
  }

  /** Starts from the last solution, and ends when no step changes the loss by the threshold. */
  public void solve(double l1, double l2, double threshold) {
    for (int round = 0; round < MOST_REWEIGHTINGS; round++) {
      reweight();
      if (sweep(l1, l2, false) < threshold) {
        return;
      }
      int sweeps = 0;
      while (sweeps < MOST_SWEEPS && sweep(l1, l2, true) >= threshold) {
        sweeps++;
      }
    }
    converged = false;
  }

  /**
   * With no penalty, each step is least squares, which leaves out dependent columns as glm does.
   */
  public void solveUnpenalized() {
    double before = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MOST_REWEIGHTINGS; round++) {
      reweight();
      double deviance = deviance(true);
      if (Math.abs(before - deviance) < 1e-11 * deviance || separates()) {
        return;
      }
      before = deviance;
      double[] change = leastSquaresStep();
      // A step that overshoots is halved until it does not.
      for (double step = 1; step > 1e-6; step /= 2) {
        move(change, step);
        if (deviance(true) <= deviance) {
          break;
        }
        move(change, -step);
      }
    }
    converged = false;
  }

  /** A single row on the wrong side of even odds would alone give a deviance of 2 log 2. */
  public boolean separates() {
    return deviance(true) < 0.01;
  }

  public double chance(int arm, int row) {
    return 1 / (1 + Math.exp(-intercepts[arm] - linear[row]));
  }

  /** Summed over the training rows, or over the others. */
  public double deviance(boolean training) {
    double sum = 0;
    for (int i = 0; i < events.length; i++) {
      if ((shares[i] > 0) == training) {
        double against = (1 - 2 * events[i]) * (intercepts[armOfRow[i]] + linear[i]);
        sum +=
            2 * rowWeights[i] * (Math.max(0, against) + Math.log1p(Math.exp(-Math.abs(against))));
      }
    }
    return sum;
  }

  /** The slopes of the standardized columns. */
  public double[] scaledSlopes() {
    return scaledSlopes.clone();
  }

  /** The slopes that are not 0, each counted by how little the ridge penalty shrinks it. */
  public double effectiveSlopes(double l2) {
    return IntStream.range(0, centres.length)
        .filter(j -> scaledSlopes[j] != 0)
        .mapToDouble(j -> curvature(j) / (curvature(j) + l2))
        .sum();
  }

  public boolean converged() {
    return converged;
  }

  private void reweight() {
    for (int i = 0; i < events.length; i++) {
      double chance = shares[i] > 0 ? chance(armOfRow[i], i) : 0;
      weights[i] = shares[i] * Math.max(LEAST_WEIGHT, chance * (1 - chance));
      residuals[i] = shares[i] * (events[i] - chance);
    }
    Arrays.fill(curvatures, Double.NaN);
  }

  /** The change in each scaled slope, and after them in each intercept. */
  private double[] leastSquaresStep() {
    double[] working = new double[events.length];
    Arrays.setAll(working, i -> shares[i] > 0 ? residuals[i] / weights[i] : 0);
    Parts byArm = new Parts(armOfRow, intercepts.length, parts.partOfRow(), 1, weights);
    FoldedRegression data =
        FoldedRegression.of(columns, List.of(working), byArm, Centring.ACROSS_FOLDS, workers);
    double[] slopes =
        NormalEquations.solve(data, Terms.shared(intercepts.length), workers)
            .get(0)
            .toArray(centres.length);
    double[] change = new double[centres.length + intercepts.length];
    for (int arm = 0; arm < intercepts.length; arm++) {
      change[centres.length + arm] = data.statistics().mean(arm, 0, data.columnOfOutcome(0));
      for (int j = 0; j < centres.length; j++) {
        change[j] = slopes[j] == 0 ? 0 : slopes[j] / inverseScales[j];
        change[centres.length + arm] -=
            slopes[j] * (data.statistics().mean(arm, 0, j) - centres[j]);
      }
    }
    return change;
  }

  private void move(double[] change, double step) {
    for (int j = 0; j < centres.length; j++) {
      moveSlope(j, step * change[j]);
    }
    for (int arm = 0; arm < intercepts.length; arm++) {
      intercepts[arm] += step * change[centres.length + arm];
    }
  }

  /** One pass of coordinate descent; returns the largest change in the loss. */
  private double sweep(double l1, double l2, boolean onlyActive) {
    workers.stopIfCancelled();
    double largest = moveIntercepts();
    for (int j = 0; j < centres.length && l1 < Double.POSITIVE_INFINITY; j++) {
      double old = scaledSlopes[j];
      double gradient = old == 0 && onlyActive ? 0 : gradient(j);
      if (old != 0 || Math.abs(gradient) > l1) {
        double next =
            Solver.coordinateMinimum(gradient + curvature(j) * old, l1, curvature(j) + l2);
        moveSlope(j, next - old);
        scaledSlopes[j] = next;
        largest = Math.max(largest, curvature(j) * (next - old) * (next - old));
      }
    }
    return largest;
  }

  private double moveIntercepts() {
    double[] sums = new double[intercepts.length];
    double[] totals = new double[intercepts.length];
    for (int i = 0; i < events.length; i++) {
      sums[armOfRow[i]] += residuals[i];
      totals[armOfRow[i]] += weights[i];
    }
    double[] steps = new double[intercepts.length];
    double largest = 0;
    for (int arm = 0; arm < steps.length; arm++) {
      steps[arm] = totals[arm] > 0 ? sums[arm] / totals[arm] : 0;
      intercepts[arm] += steps[arm];
      largest = Math.max(largest, sums[arm] * steps[arm]);
    }
    for (int i = 0; i < events.length; i++) {
      residuals[i] -= weights[i] * steps[armOfRow[i]];
    }
    return largest;
  }

  private static int rowOf(Column.Numeric column, int stored) {
    return column instanceof Column.Sparse sparse ? sparse.rows()[stored] : stored;
  }

  private double gradient(int j) {
    Column.Numeric column = columns.get(j);
    double[] values = column.values();
    double sum = 0;
    for (int k = 0; k < values.length; k++) {
      sum += (values[k] - centres[j]) * residuals[rowOf(column, k)];
    }
    return sum * inverseScales[j];
  }

  private double curvature(int j) {
    if (Double.isNaN(curvatures[j])) {
      Column.Numeric column = columns.get(j);
      double[] values = column.values();
      double sum = 0;
      for (int k = 0; k < values.length; k++) {
        sum += (values[k] - centres[j]) * (values[k] - centres[j]) * weights[rowOf(column, k)];
      }
      curvatures[j] = sum * inverseScales[j] * inverseScales[j];
    }
    return curvatures[j];
  }

  private void moveSlope(int j, double change) {
    Column.Numeric column = columns.get(j);
    double[] values = column.values();
    scaledSlopes[j] += change;
    for (int k = 0; change != 0 && k < values.length; k++) {
      int row = rowOf(column, k);
      double step = change * inverseScales[j] * (values[k] - centres[j]);
      linear[row] += step;
      residuals[row] -= weights[row] * step;
    }
  }
}
