package io.github.crossestimation.solvers;

import io.github.crossestimation.products.Scaling;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Solves each lambda on a working set of features. {@link Screening} proposes its members, and a
 * check of all the other features adds any that it missed.
 */
abstract class ScreenedSolver implements Solver {
  /** A longer step than this many times the last is not foretold by it. */
  private static final double LONGEST_MULTIPLE = 2;

  final Scaling scaling;
  final Convergence convergence;
  private @Nullable Screening screening;
  private int usable;
  private double solvedL1;
  private double solvedPenalty = Double.POSITIVE_INFINITY;
  private double lastStep = Double.POSITIVE_INFINITY;

  ScreenedSolver(Scaling scaling, Convergence convergence) {
    this.scaling = scaling;
    this.convergence = convergence;
  }

  abstract BitSet members();

  /** Readies the solution for a step that is a multiple of the last. */
  abstract void anticipate(double multiple);

  /** Takes features in, and minimizes over the working set. */
  abstract void minimizeWith(int[] arrivals, double l1, double l2, Goal goal);

  /** Every feature's, where a member's, or one proven not to pass its penalty, may be rough. */
  abstract double[] gradient(double l1);

  /** What share of a step a feature may be short of its penalty, and still be proposed. */
  abstract double margin();

  /**
   * Takes in features that screening missed, and goes on minimizing. Returns false if their steps
   * were too small to call for that, or for another check.
   */
  abstract boolean correctWith(int[] missed, double l1, double l2, Goal goal);

  /** The weighted mean of the fitted values, from which an intercept follows. */
  abstract double meanFit();

  abstract double nullDeviance();

  /** glmnet ends a path when a step's gain is a tiny share of this. */
  abstract double gainMeasuredAgainst(double explained);

  /** The solver for a path with no l1 penalty. */
  Solver forRidge(double threshold) {
    return this;
  }

  /** Fits the unpenalized features, and returns the l1 below which another would join them. */
  final double start() {
    int[] unpenalized = new int[scaling.features];
    int count = 0;
    for (int f = 0; f < scaling.features; f++) {
      if (scaling.isUsable(f)) {
        usable++;
        if (scaling.penalty[f] == 0) {
          unpenalized[count++] = f;
        }
      }
    }
    if (count > 0) {
      minimizeWith(Arrays.copyOf(unpenalized, count), 0, 0, new Goal(Goal.EXACT, 0, true));
    }
    double[] gradient = gradient(0);
    screening = new Screening(scaling, gradient);
    for (int f = 0; f < scaling.features; f++) {
      if (scaling.penalty[f] > 0 && Math.abs(gradient[f]) > solvedL1 * scaling.penalty[f]) {
        solvedL1 = Math.abs(gradient[f]) / scaling.penalty[f];
      }
    }
    return solvedL1;
  }

  @Override
  public final Solver solve(double l1, double l2, Goal goal) {
    Screening screen = Objects.requireNonNull(screening);
    double step = solvedPenalty - (l1 + l2);
    double multiple = step < LONGEST_MULTIPLE * lastStep ? Math.max(0, step / lastStep) : 0;
    anticipate(multiple);
    double bound = l1 - margin() * Math.min(Math.max(0, solvedL1 - l1), l1 / 8);
    minimizeWith(screen.foretell(multiple, bound, members()), l1, l2, goal);
    boolean moved = true;
    while (moved && members().cardinality() < usable && !convergence.failed()) {
      int[] missed = screen.violators(gradient(l1), l1, members());
      moved =
          missed.length > 0
              && goal.checked()
              && (correctWith(missed, l1, l2, goal) || screen.heldBack());
    }
    solvedL1 = Math.min(l1, solvedL1);
    solvedPenalty = l1 + l2;
    lastStep = step;
    return this;
  }
}
