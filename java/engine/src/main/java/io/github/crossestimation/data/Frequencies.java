package io.github.crossestimation.data;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.BadRow;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Rng;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How many units each row stands for. */
@Internal
public record Frequencies(double[] ofRows) {
  /** Beyond this a double cannot count by ones. */
  private static final double MOST_UNITS = 0x1p53;

  private static final double ROUNDING = 1e-9;

  /** Up to this many units of a row get their folds one by one. */
  private static final int DEALT_SINGLY = 256;

  private static final String WITHOUT_ROWS =
      "Such rows are needed for quantiles, ranks and censored times, and with clusters, small"
          + " blocks, repeats or modelled outcomes. Otherwise the learners Learner.none(),"
          + " LeastSquares.separate(), Lasso.joint(), Ridge.joint() and Stepwise.withDefaults()"
          + " need no such rows.";

  /** A checked copy, in which counts that are whole but for rounding are made whole. */
  public static Frequencies of(double[] counts) {
    double[] whole = Arrays.stream(counts).map(Math::rint).toArray();
    for (int row = 0; row < whole.length; row++) {
      if (!(counts[row] >= 0 && Math.abs(counts[row] - whole[row]) < ROUNDING)) {
        throw new BadRow(
            "`frequencies` is "
                + (Double.isFinite(counts[row])
                    ? Labels.number(counts[row])
                    : Double.isNaN(counts[row]) ? "missing" : "infinite"),
            row + 1,
            "Each row needs a whole number of units, 0 or more. For sampling weights, use"
                + " withWeights().");
      }
    }
    if (Vectors.sum(whole) > MOST_UNITS) {
      throw new IllegalArgumentException("`frequencies` must add up to at most 2^53.");
    }
    return new Frequencies(whole);
  }

  public Frequencies pick(int[] rows) {
    return new Frequencies(PlainArrays.pick(ofRows, rows));
  }

  public double units() {
    return Vectors.sum(ofRows);
  }

  /** The units in each block and arm of a design that has no clusters. */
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

  /** A binomial count from the normal approximation, with a draw by Box and Muller's method. */
  private static double nearlyBinomial(double trials, double chance, Rng rng) {
    double normal =
        StrictMath.sqrt(-2 * StrictMath.log(rng.nextFraction()))
            * StrictMath.cos(2 * Math.PI * rng.nextFraction());
    double drawn = trials * chance + normal * Math.sqrt(trials * chance * (1 - chance));
    return Math.max(0, Math.min(trials, Math.rint(drawn)));
  }
}
