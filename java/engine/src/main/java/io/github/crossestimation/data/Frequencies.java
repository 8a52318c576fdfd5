package io.github.crossestimation.data;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Rng;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** How many units each row stands for. */
@Internal
public record Frequencies(double[] ofRows) {
  /** Beyond this a double cannot count by ones. */
  private static final double MOST_UNITS = 0x1p53;

  /** Up to this many units of a row get their folds one by one. */
  private static final int DEALT_SINGLY = 256;

  private static final String WITHOUT_ROWS =
      "The learners \"none\", \"ols\", \"lasso\", \"ridge\" and \"stepwise\" need no such rows,"
          + " unless there are clusters, small blocks, repeats, censored times or modelled"
          + " outcomes.";

  /** A checked copy. */
  static Frequencies of(double[] counts, int rows, IntUnaryOperator rowNumber) {
    Require.length("frequencies", counts.length, rows, "row");
    for (int row = 0; row < rows; row++) {
      if (!(counts[row] >= 0 && counts[row] == Math.rint(counts[row]))) {
        throw new IllegalArgumentException(
            "`frequencies` is "
                + (Double.isNaN(counts[row]) ? "missing" : Labels.number(counts[row]))
                + " in row "
                + rowNumber.applyAsInt(row)
                + ". Each row needs a whole number of units, 0 or more.");
      }
    }
    if (Vectors.sum(counts) > MOST_UNITS) {
      throw new IllegalArgumentException("`frequencies` must add up to at most 2^53.");
    }
    return new Frequencies(counts.clone());
  }

  public double units() {
    return Vectors.sum(ofRows);
  }

  /** Of a design with no clusters. */
  public CellCounts count(Design design) {
    double[] sums = new double[design.blocks() * design.arms()];
    for (int row = 0; row < ofRows.length; row++) {
      sums[design.cellOfUnit()[row]] += ofRows[row];
    }
    long[] units = Arrays.stream(sums).mapToLong(Math::round).toArray();
    return new CellCounts(design.armLabels(), design.cellCounts().blocks(), units, units, false);
  }

  /** The rows in order, each as often as it has units, but at most {@code most} times. */
  public int[] copies(double most) {
    double count = Arrays.stream(ofRows).map(units -> Math.min(units, most)).sum();
    String what = "A row for each of " + (long) count + " units";
    if (count > Math.min(Integer.MAX_VALUE - 8, Heap.megabytes() * 1e4)) {
      throw new IllegalArgumentException(
          what + " is needed, which is too many for the memory. " + WITHOUT_ROWS);
    }
    return IntStream.range(0, ofRows.length)
        .flatMap(row -> IntStream.generate(() -> row).limit((long) Math.min(ofRows[row], most)))
        .toArray();
  }

  /**
   * By fold and row, the units that fall there. Each unit gets a fold at random, since folds that
   * were all alike would hold nothing out. A row's first unit goes where the row alone would.
   *
   * @param hashes by row, which fix its draws
   */
  public double[][] deal(long[] hashes, int folds) {
    Heap.require(8.0 * folds * ofRows.length, "Dealing the rows' units to folds");
    double[][] units = new double[folds][ofRows.length];
    for (int row = 0; row < ofRows.length; row++) {
      Rng rng = new Rng(hashes[row]);
      double left = ofRows[row];
      if (left > 0) {
        units[(int) Long.remainderUnsigned(hashes[row], folds)][row]++;
        left--;
      }
      if (left > DEALT_SINGLY) {
        for (int fold = 0; fold < folds; fold++) {
          double drawn = nearlyBinomial(left, 1.0 / (folds - fold), rng);
          units[fold][row] += drawn;
          left -= drawn;
        }
      }
      for (; left > 0; left--) {
        units[rng.nextInt(folds)][row]++;
      }
    }
    return units;
  }

  /** From the normal approximation, with a draw by Box and Muller's method. */
  private static double nearlyBinomial(double trials, double chance, Rng rng) {
    double normal =
        StrictMath.sqrt(-2 * StrictMath.log(rng.nextFraction()))
            * StrictMath.cos(2 * Math.PI * rng.nextFraction());
    double drawn = trials * chance + normal * Math.sqrt(trials * chance * (1 - chance));
    return Math.max(0, Math.min(trials, Math.rint(drawn)));
  }
}
