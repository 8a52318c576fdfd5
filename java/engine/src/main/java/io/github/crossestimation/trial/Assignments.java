package io.github.crossestimation.trial;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.commons.math3.special.Gamma;

/**
 * The ways in which a design could have assigned its units to the arms. One is held as an order of
 * the units: block after block, and in each block arm after arm, with the block's largest arm last.
 */
public final class Assignments {
  /** Statistics this close are tied, whatever rounding says. */
  private static final double TIED = 1e-8;

  /** A task's draws come from one stream, so none depends on the threads. */
  private static final int DRAWS_PER_TASK = 125;

  public final int arms;

  /**
   * By block and turn: the arm, and where its units begin in an order. The last start is the end.
   */
  public final int[] armOfTurn;

  public final int[] starts;
  public final int[] observed;

  /** Whether every assignment is visited, the observed one among them. */
  public final boolean exhaustive;

  public final int count;

  /** Counts something over the assignments that it is shown. Each task has its own. */
  public interface Counter {
    void visit(int[] order);

    long[] counts();
  }

  public Assignments(Design design, int draws) {
    arms = design.arms();
    armOfTurn = new int[design.blocks() * arms];
    int[] turnOfCell = new int[armOfTurn.length];
    double logCount = 0;
    for (int block = 0; block < design.blocks(); block++) {
      int largest = 0;
      int units = 0;
      for (int arm = 0; arm < arms; arm++) {
        largest = design.unitsIn(block, arm) > design.unitsIn(block, largest) ? arm : largest;
        units += design.unitsIn(block, arm);
        logCount -= Gamma.logGamma(design.unitsIn(block, arm) + 1.0);
      }
      logCount += Gamma.logGamma(units + 1.0);
      for (int turn = 0; turn < arms; turn++) {
        int arm = (largest + 1 + turn) % arms;
        armOfTurn[block * arms + turn] = arm;
        turnOfCell[block * arms + arm] = block * arms + turn;
      }
    }
    Groups turns = Groups.of(PlainArrays.pick(turnOfCell, design.cellOfUnit()), armOfTurn.length);
    starts = turns.starts();
    observed = turns.order();
    double all = Math.rint(Math.exp(logCount));
    exhaustive = all <= draws + 1.0;
    count = exhaustive ? (int) all : draws;
  }

  /** Whether an assignment's statistic is at least the observed one, but for rounding. */
  public static boolean reaches(double value, double observed) {
    return value >= observed - TIED * (1 + observed);
  }

  public int blocks() {
    return armOfTurn.length / arms;
  }

  /** From the counts of assignments at least as extreme as the observed one. */
  public double pValue(long extreme) {
    return exhaustive ? (double) extreme / count : (extreme + 1.0) / (count + 1.0);
  }

  /** The summed counts over all the assignments, or over random ones. */
  public long[] count(Supplier<Counter> counters, long seed, Workers workers) {
    long[] totals = counters.get().counts();
    if (exhaustive) {
      Counter counter = counters.get();
      enumerate(counter, workers);
      return counter.counts();
    }
    AtomicInteger done = new AtomicInteger();
    workers.forRanges(
        count,
        DRAWS_PER_TASK,
        (from, to) -> {
          Counter counter = counters.get();
          Rng rng = new Rng(Rng.derive(seed, from));
          int[] order = observed.clone();
          for (int draw = from; draw < to; draw++) {
            workers.stopIfCancelled();
            redeal(order, rng);
            counter.visit(order);
          }
          synchronized (totals) {
            Arrays.setAll(totals, k -> totals[k] + counter.counts()[k]);
            workers.report((double) done.addAndGet(to - from) / count);
          }
        });
    return totals;
  }

  /** Makes an order that of a new random assignment. */
  public void redeal(int[] order, Rng rng) {
    for (int first = 0; first < armOfTurn.length; first += arms) {
      rng.shuffle(order, starts[first], starts[first + arms - 1], starts[first + arms]);
    }
  }

  /** An order that owes nothing to the observed assignment. */
  public int[] neutral() {
    int[] order = observed.clone();
    for (int first = 0; first < armOfTurn.length; first += arms) {
      Arrays.sort(order, starts[first], starts[first + arms]);
    }
    return order;
  }

  /** Each block's turns go through their arrangements as the wheels of an odometer do. */
  private void enumerate(Counter counter, Workers workers) {
    int[] turns = new int[observed.length];
    for (int turn = 0; turn < armOfTurn.length; turn++) {
      Arrays.fill(turns, starts[turn], starts[turn + 1], turn);
    }
    int block = 0;
    while (block < blocks()) {
      workers.stopIfCancelled();
      counter.visit(PlainArrays.pick(observed, Groups.of(turns, armOfTurn.length).order()));
      block = 0;
      while (block < blocks()
          && !advance(turns, starts[block * arms], starts[(block + 1) * arms])) {
        block++;
      }
    }
  }

  /** To the next arrangement in lexical order; false if it went round to the first. */
  private static boolean advance(int[] values, int from, int to) {
    int pivot = to - 2;
    while (pivot >= from && values[pivot] >= values[pivot + 1]) {
      pivot--;
    }
    Arrays.sort(values, pivot + 1, to);
    if (pivot < from) {
      return false;
    }
    int next = pivot + 1;
    while (values[next] <= values[pivot]) {
      next++;
    }
    int moved = values[next];
    values[next] = values[pivot];
    values[pivot] = moved;
    return true;
  }
}
