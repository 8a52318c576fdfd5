package io.github.crossestimation.exact;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.infer.Comparison;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.trial.Assignments;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One outcome's contrasts of mean residuals over their standard errors, for any assignment. Any
 * statistic would be exact for the sharp null; this one also stays near its level if only the
 * average effect is 0. An instance serves one thread.
 */
final class Studentized {
  /** A unit's total residual e and rows n, as e, e^2, n, e n, n^2 and whether it has a row. */
  private static final int SUMS = 6;

  /** This share of a typical variance is always added, so that rounding cannot break a tie. */
  private static final double FLOOR = 1e-5;

  private final Assignments assignments;
  private final List<Comparison> comparisons;
  private final Units units;

  /** Each arm's figures in the block at hand. A variance is NaN where the arm has a single unit. */
  private final double[] means;

  private final double[] variances;
  private final double[] left = new double[SUMS];
  private final double[] own = new double[SUMS];
  private final Tally[] tallies;

  /** The sums of each unit, side by side, and those of each block. */
  record Units(double[] sums, double[][] ofBlocks, double floor, double skewness) {
    /** {@code residuals} are NaN where the outcome is missing. */
    static Units of(Design design, double[] residuals) {
      double[] sums = new double[SUMS * design.units()];
      for (int row = 0; row < residuals.length; row++) {
        if (!Double.isNaN(residuals[row])) {
          sums[SUMS * design.unitOfRow()[row]] += residuals[row];
          sums[SUMS * design.unitOfRow()[row] + 2]++;
        }
      }
      double[][] ofBlocks = new double[design.blocks()][SUMS];
      double squares = 0;
      double rows = 0;
      for (int unit = 0, at = 0; unit < design.units(); unit++, at += SUMS) {
        sums[at + 1] = sums[at] * sums[at];
        sums[at + 3] = sums[at] * sums[at + 2];
        sums[at + 4] = sums[at + 2] * sums[at + 2];
        sums[at + 5] = Math.signum(sums[at + 2]);
        squares += sums[at + 1];
        rows += sums[at + 2];
        for (int k = 0; k < SUMS; k++) {
          ofBlocks[design.cellOfUnit()[unit] / design.arms()][k] += sums[at + k];
        }
      }
      return new Units(
          sums,
          ofBlocks,
          FLOOR * squares / rows / rows,
          Descriptives.skewness(
              IntStream.range(0, design.units()).mapToDouble(unit -> sums[SUMS * unit]).toArray()));
    }
  }

  /** One comparison's sums over the blocks, which are weighted by their rows. */
  private static final class Tally {
    double rows;
    double total;
    double within;
    double pairs;
    double pairRows;
    double pairTotal;
    double pairRowSquares;
    double pairProducts;
    double pairSquares;

    void add(double weight, double effect, double variance) {
      if (Double.isNaN(effect)) {
        return;
      }
      rows += weight;
      total += weight * effect;
      if (!Double.isNaN(variance)) {
        within += weight * weight * variance;
        return;
      }
      pairs++;
      pairRows += weight;
      pairTotal += weight * effect;
      pairRowSquares += weight * weight;
      pairProducts += weight * weight * effect;
      pairSquares += weight * weight * effect * effect;
    }

    double variance() {
      double mean = pairs > 1 ? pairTotal / pairRows : 0;
      double between =
          (pairSquares - mean * (2 * pairProducts - mean * pairRowSquares))
              * Math.max(1, pairs)
              / Math.max(1, pairs - 1);
      return Math.max(0, within + between) / (rows * rows);
    }
  }

  Studentized(Assignments assignments, List<Comparison> comparisons, Units units) {
    this.assignments = assignments;
    this.comparisons = comparisons;
    this.units = units;
    means = new double[assignments.arms];
    variances = new double[assignments.arms];
    tallies = new Tally[comparisons.size()];
  }

  /** Writes a statistic for each comparison, from an offset on; 0 where no block has its arms. */
  void evaluate(int[] order, double[] statistics, int offset) {
    Arrays.setAll(tallies, unused -> new Tally());
    for (int block = 0; block < assignments.blocks(); block++) {
      measure(order, block);
      for (int c = 0; c < tallies.length; c++) {
        Gradient weights = comparisons.get(c).weights();
        double effect = 0;
        double variance = 0;
        for (int k = 0; k < weights.entries().length; k++) {
          effect += weights.slopes()[k] * means[weights.entries()[k]];
          variance += weights.slopes()[k] * weights.slopes()[k] * variances[weights.entries()[k]];
        }
        tallies[c].add(units.ofBlocks()[block][2], effect, variance);
      }
    }
    for (int c = 0; c < tallies.length; c++) {
      double variance = tallies[c].variance() + units.floor();
      statistics[offset + c] = variance > 0 ? estimate(c) / Math.sqrt(variance) : 0;
    }
  }

  /**
   * In the assignment last evaluated, without the floor: infinite if the arms are each constant.
   */
  double statistic(int comparison) {
    double variance = tallies[comparison].variance();
    return estimate(comparison) / Math.sqrt(variance > 1e-8 * units.floor() ? variance : 0);
  }

  /** A comparison's estimate in the assignment that was last evaluated. */
  double estimate(int comparison) {
    return tallies[comparison].total / tallies[comparison].rows;
  }

  /** The largest arm, which comes last, has what the others leave of the block's sums. */
  private void measure(int[] order, int block) {
    System.arraycopy(units.ofBlocks()[block], 0, left, 0, SUMS);
    int last = (block + 1) * assignments.arms - 1;
    double[] sums = units.sums();
    for (int turn = block * assignments.arms; turn < last; turn++) {
      Arrays.fill(own, 0);
      for (int place = assignments.starts[turn]; place < assignments.starts[turn + 1]; place++) {
        int at = SUMS * order[place];
        for (int k = 0; k < SUMS; k++) {
          own[k] += sums[at + k];
        }
      }
      for (int k = 0; k < SUMS; k++) {
        left[k] -= own[k];
      }
      note(assignments.armOfTurn[turn], own);
    }
    note(assignments.armOfTurn[last], left);
  }

  private void note(int arm, double[] sums) {
    double mean = sums[5] > 0 ? sums[0] / sums[2] : Double.NaN;
    means[arm] = mean;
    variances[arm] =
        sums[5] > 1
            ? (sums[1] - mean * (2 * sums[3] - mean * sums[4]))
                * sums[5]
                / ((sums[5] - 1) * sums[2] * sums[2])
            : Double.NaN;
  }
}
