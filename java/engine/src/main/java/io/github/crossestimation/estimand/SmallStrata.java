package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Switches;
import java.util.stream.IntStream;

/**
 * What small strata do to the variance of a stratified hazard ratio. A stratum's rows share their
 * risk sets, so in a small one their residuals are dependent, and only their total shows how much
 * it varies.
 *
 * @param ofTotals the variance of the small strata's part, from their totals
 * @param shareOfLarge the large strata's share of the squared residuals
 */
record SmallStrata(double ofTotals, double shareOfLarge) {

  /** {@code terms} are by row, and add up to the error of the log ratio. */
  static SmallStrata of(Design design, double[] terms) {
    double[] totals = new double[design.blocks()];
    double[] squares = new double[totals.length];
    for (int row = 0; row < terms.length; row++) {
      totals[design.blockOfRow()[row]] += terms[row];
      squares[design.blockOfRow()[row]] += terms[row] * terms[row];
    }
    int[] small =
        IntStream.range(0, totals.length)
            .filter(block -> design.fewestUnits(block) < Switches.SMALL_BLOCK_BELOW)
            .toArray();
    double[] own = PlainArrays.pick(totals, small);
    double all = Vectors.sum(squares);
    return new SmallStrata(
        Vectors.dot(own, own),
        all > 0 ? 1 - Vectors.sum(PlainArrays.pick(squares, small)) / all : 1);
  }

  /** What to multiply the design's variance by. */
  double factor(double variance) {
    return variance > 0 ? Math.max(1, ofTotals / variance + shareOfLarge) : 1;
  }
}
