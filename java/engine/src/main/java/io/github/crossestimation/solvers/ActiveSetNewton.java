package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.Cholesky;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Moves the non-zero coefficients of a working set straight to their optimum, dropping any that
 * would change sign. Coordinate descent crawls where features are correlated; this does not.
 *
 * <p>Between calls, the factor's members are the features that were non-zero, with their signs.
 */
final class ActiveSetNewton {
  private static final double DEPENDENT_BELOW = 1e-12;
  private static final double LEVEL_SLOPE = 1e-9;

  final WorkingSet set;
  private final Cholesky factor = new Cholesky(DEPENDENT_BELOW);
  private final BitSet factored = new BitSet();
  private double factoredL2;
  private int[] slots = new int[0];
  private double[] work = new double[0];

  ActiveSetNewton(WorkingSet set) {
    this.set = set;
  }

  void minimize(double l1, double l2, Workers workers) {
    if (l2 != factoredL2) {
      factor.clear();
      factored.clear();
      factoredL2 = l2;
    }
    if (slots.length < set.size) {
      slots = Arrays.copyOf(slots, set.coefficient.length);
      work = new double[slots.length];
    }
    admitNonZeros(l1, l2, workers);
    int blocker;
    do {
      factor.solve(-l1, work);
      for (int k = 0; k < factor.size(); k++) {
        work[k] -= set.coefficient[slots[k]];
      }
      blocker = firstToReachZero(1, l1);
      move(blocker < 0 ? 1 : -set.coefficient[slots[blocker]] / work[blocker], blocker, l1);
    } while (blocker >= 0);
    set.refreshGradientAtOptimum(l1, l2);
  }

  /**
   * Admits the non-zero features in blocks, as far as the first feature that the members span, and
   * one by one after it.
   */
  private void admitNonZeros(double l1, double l2, Workers workers) {
    int[] entering = new int[set.size - factor.size()];
    int count = 0;
    for (int slot = factored.nextClearBit(0);
        slot < set.size;
        slot = factored.nextClearBit(slot + 1)) {
      if (set.coefficient[slot] != 0) {
        entering[count++] = slot;
      }
    }
    int done = 0;
    boolean independent = true;
    while (independent && count - done > 1) {
      int end = Math.min(count, done + Cholesky.BLOCK_ROWS);
      done += appendAll(Arrays.copyOfRange(entering, done, end), l2, workers);
      independent = done == end;
    }
    for (; done < count; done++) {
      while (set.coefficient[entering[done]] != 0 && !append(entering[done], l2)) {
        tradeOffDependence(entering[done], l1);
      }
      workers.stopIfCancelled();
    }
  }

  private int appendAll(int[] block, double l2, Workers workers) {
    int old = factor.size();
    System.arraycopy(block, 0, slots, old, block.length);
    int[] all = Arrays.copyOf(slots, old + block.length);
    double[][] rows = new double[block.length][];
    double[] penalties = new double[block.length];
    for (int w = 0; w < block.length; w++) {
      rows[w] = PlainArrays.pick(set.row(block[w]), all);
      rows[w][old + w] += l2 * set.penalty[block[w]];
      penalties[w] = signedPenalty(block[w]);
    }
    int appended =
        factor.appendAll(rows, PlainArrays.pick(set.correlation, block), penalties, workers);
    for (int w = 0; w < appended; w++) {
      factored.set(block[w]);
    }
    return appended;
  }

  private boolean append(int slot, double l2) {
    double[] row = set.row(slot);
    for (int k = 0; k < factor.size(); k++) {
      work[k] = row[slots[k]];
    }
    if (!factor.append(
        work, row[slot] + l2 * set.penalty[slot], set.correlation[slot], signedPenalty(slot))) {
      return false;
    }
    slots[factor.size() - 1] = slot;
    factored.set(slot);
    return true;
  }

  private double signedPenalty(int slot) {
    return Math.copySign(set.penalty[slot], set.coefficient[slot]);
  }

  /**
   * A feature that the members span can be traded against them without changing the fit. Trades in
   * the direction that lowers the penalty, until it or a member reaches 0.
   */
  private void tradeOffDependence(int slot, double l1) {
    factor.substituteBack(work);
    double own = set.coefficient[slot];
    double membersPenalty = 0;
    for (int k = 0; k < factor.size(); k++) {
      membersPenalty += work[k] * signedPenalty(slots[k]);
    }
    boolean grow = l1 > 0 && Math.signum(own) * membersPenalty > set.penalty[slot] + LEVEL_SLOPE;
    double ownDirection = grow ? own : -own;
    for (int k = 0; k < factor.size(); k++) {
      work[k] *= -ownDirection;
    }
    int blocker = firstToReachZero(grow ? Double.POSITIVE_INFINITY : 1, l1);
    double step = blocker < 0 ? 1 : -set.coefficient[slots[blocker]] / work[blocker];
    set.coefficient[slot] += step * ownDirection;
    move(step, blocker, l1);
  }

  /** The member whose sign would change first along {@code work} within the given step, or -1. */
  private int firstToReachZero(double longestStep, double l1) {
    int first = -1;
    double step = longestStep;
    for (int k = 0; l1 > 0 && k < factor.size(); k++) {
      double value = set.coefficient[slots[k]];
      if (value * work[k] < 0
          && Math.abs(value) <= step * Math.abs(work[k])
          && set.penalty[slots[k]] > 0) {
        step = -value / work[k];
        first = k;
      }
    }
    return first;
  }

  private void move(double step, int blocker, double l1) {
    for (int k = factor.size() - 1; k >= 0; k--) {
      int slot = slots[k];
      double before = set.coefficient[slot];
      double after = before + step * work[k];
      // Ties and rounding can bring several members to 0 at once.
      if (k == blocker || after == 0 || (before * after < 0 && l1 * set.penalty[slot] > 0)) {
        after = 0;
        factor.remove(k);
        factored.clear(slot);
        System.arraycopy(slots, k + 1, slots, k, factor.size() - k);
      }
      set.coefficient[slot] = after;
    }
  }
}
