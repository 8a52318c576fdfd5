package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Switches;
import java.util.Arrays;

/**
 * One arm's inverse probability of censoring weights, where censoring may differ by block. As rows
 * of a block are censored, those of its rows that stay at risk gain weight. The censoring of the
 * block's other arms counts too, but less as the arm has more rows of its own to tell.
 *
 * <p>Only relative weights matter, so the arm's total at risk is held as it was. A row that is
 * alone in its block, or in a pair, keeps its share of that. Otherwise rows whose block-mates had
 * events would count for less than those whose mates lived to be censored.
 *
 * <p>The arrays are in the order of {@code ties}, so that a pass does not wait on memory.
 *
 * @param weights 0 for the rows of other arms
 */
record CensoringWeights(Groups ties, double[] events, double[] weights, int[] blocks) {
  /** A row of another arm counts for half where the arm has so many at risk in the block. */
  private static final double HALVED_AT = 5;

  /** The weights for arrays that are by row. */
  static CensoringWeights of(Groups ties, double[] events, double[] weights, int[] blocks) {
    int[] order = ties.order();
    return new CensoringWeights(
        ties,
        PlainArrays.pick(events, order),
        PlainArrays.pick(weights, order),
        PlainArrays.pick(blocks, order));
  }

  private double[] byRow(double[] sorted) {
    double[] values = new double[sorted.length];
    for (int place = 0; place < sorted.length; place++) {
      values[ties.order()[place]] = sorted[place];
    }
    return values;
  }

  /** By row, what its weight has been multiplied by when it leaves. */
  double[] atExit() {
    return byRow(new Walk(new double[ties.count()]).factorOfRow);
  }

  /** By row, the sum over its steps at risk of a term for the step, times its multiplier then. */
  double[] sumWhileAtRisk(double[] terms) {
    return byRow(new Walk(terms).sumOfRow);
  }

  /** The rows of one block that are at risk. */
  private static final class Block {
    /** The rows at risk: first the arm's, and then the other arms'. */
    final int[] rows = new int[2];

    /** How many of them are being censored at this time. */
    final int[] lost = new int[2];

    double weight;
    double factor = 1;
    boolean follows = true;

    /** The block's sum of terms, and the running total as far as which it has been made. */
    double sum;

    double summedTo;
  }

  /** One pass through the times. */
  private final class Walk {
    final double[] factorOfRow = new double[events.length];
    final double[] sumOfRow = new double[events.length];
    private final Block[] byBlock = new Block[Groups.countOf(blocks)];

    /** The blocks that follow their own censoring: their weight, and a factor common to them. */
    private double following;

    private double common = 1;

    /** The running totals of the terms, as they are and times that factor. */
    private double plainTotal;

    private double commonTotal;

    Walk(double[] terms) {
      Arrays.setAll(byBlock, unused -> new Block());
      for (int row = 0; row < blocks.length; row++) {
        byBlock[blocks[row]].rows[sideOf(row)]++;
        byBlock[blocks[row]].weight += weights[row];
        following += weights[row];
      }
      Arrays.stream(byBlock)
          .forEach(block -> dropIfUnder(Switches.ROWS_TO_FOLLOW_CENSORING, block));
      for (int step = 0; step < terms.length; step++) {
        plainTotal += terms[step];
        commonTotal += common * terms[step];
        int from = ties.starts()[step];
        int to = ties.starts()[step + 1];
        for (int row = from; row < to; row++) {
          leave(row);
        }
        // At a tied time, events come before censoring.
        for (int row = from; row < to; row++) {
          dropIfUnder(2, byBlock[blocks[row]]);
        }
        double before = following;
        for (int row = from; row < to; row++) {
          gain(byBlock[blocks[row]]);
        }
        common *= following > before && before > 0 ? before / following : 1;
        for (int row = from; row < to; row++) {
          dropIfUnder(2, byBlock[blocks[row]]);
        }
      }
    }

    private int sideOf(int row) {
      return weights[row] > 0 ? 0 : 1;
    }

    private void leave(int row) {
      Block block = byBlock[blocks[row]];
      double total = block.follows ? commonTotal : plainTotal;
      block.sum += block.factor * (total - block.summedTo);
      block.summedTo = total;
      sumOfRow[row] = block.sum;
      factorOfRow[row] = block.factor * (block.follows ? common : 1);
      block.weight -= weights[row];
      following -= block.follows ? block.factor * weights[row] : 0;
      (events[row] == 0 ? block.lost : block.rows)[sideOf(row)] += events[row] == 0 ? 1 : -1;
    }

    /** With every row counted alike, this is one over the step of the censoring's own curve. */
    private void gain(Block block) {
      int count = block.lost[0] + block.lost[1];
      if (block.follows && count > 0 && block.rows[0] > block.lost[0]) {
        double ofOthers = HALVED_AT / (HALVED_AT + block.rows[0] - 1);
        double lost = block.lost[0] + ofOthers * block.lost[1];
        double others = block.rows[0] - 1 + ofOthers * block.rows[1];
        double gained = block.factor * lost / (others - lost + lost / count);
        block.factor += gained;
        following += gained * block.weight;
      }
      for (int side = 0; side < 2; side++) {
        block.rows[side] -= block.lost[side];
        block.lost[side] = 0;
      }
    }

    private void dropIfUnder(int rows, Block block) {
      if (block.follows && block.rows[0] + block.rows[1] < rows) {
        following -= block.factor * block.weight;
        block.factor *= common;
        block.follows = false;
        block.summedTo = plainTotal;
      }
    }
  }
}
