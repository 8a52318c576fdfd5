package io.github.crossestimation.checks;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.estimand.Censoring;
import io.github.crossestimation.linalg.RadixSort;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.trial.Notes;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Warns where censoring goes with the risk of small blocks. Those are soon down to one row, for
 * which censoring weights cannot stand in. The test pairs each row's censoring with the events of
 * the other rows of its block, both as martingale residuals.
 */
public final class CensoringCheck {
  private static final int MOST_ROWS = 4;
  private static final double CLEAR_FROM = 3;

  private CensoringCheck() {}

  public static void run(Censoring censoring, Design design, Notes notes) {
    if (IntStream.range(0, design.blocks()).allMatch(b -> design.rowsInBlock(b) > MOST_ROWS)) {
      return;
    }
    double[] times = censoring.followed();
    int[] order = RadixSort.order(times);
    double end = times[order[order.length - 1]];
    IntPredicate isLost = row -> Double.isNaN(censoring.values()[row]);
    double[] lost = residuals(order, times, design, isLost);
    double[] ended = residuals(order, times, design, row -> !isLost.test(row) && times[row] < end);
    double[][] sums = new double[design.blocks()][3];
    for (int row = 0; row < times.length; row++) {
      double[] own = sums[design.blockOfRow()[row]];
      own[0] += lost[row];
      own[1] += ended[row];
      own[2] += lost[row] * ended[row];
    }
    double[] products =
        IntStream.range(0, sums.length)
            .filter(block -> design.rowsInBlock(block) <= MOST_ROWS)
            .mapToDouble(block -> sums[block][0] * sums[block][1] - sums[block][2])
            .toArray();
    if (Math.abs(Vectors.sum(products)) > CLEAR_FROM * Math.sqrt(Vectors.dot(products, products))) {
      notes.warn(
          "Censoring goes with the risk of the blocks, which are too small to allow for it. The"
              + " curves can be biased, and the interval does not allow for it. Give what the"
              + " blocks were formed on as covariates, and use withMissingModelled().");
    }
  }

  /** Each row's count less its arm's cumulative hazard by then. */
  private static double[] residuals(
      int[] order, double[] times, Design design, IntPredicate counts) {
    double[] atRisk = new double[design.arms()];
    for (int arm : design.armOfRow()) {
      atRisk[arm]++;
    }
    double[] hazards = new double[atRisk.length];
    double[] residuals = new double[order.length];
    for (int from = 0, to = 0; from < order.length; from = to) {
      for (; to < order.length && times[order[to]] == times[order[from]]; to++) {
        int arm = design.armOfRow()[order[to]];
        residuals[order[to]] = counts.test(order[to]) ? 1 : 0;
        hazards[arm] += residuals[order[to]] / atRisk[arm];
      }
      for (int place = from; place < to; place++) {
        int arm = design.armOfRow()[order[place]];
        residuals[order[place]] -= hazards[arm];
        atRisk[arm]--;
      }
    }
    return residuals;
  }
}
