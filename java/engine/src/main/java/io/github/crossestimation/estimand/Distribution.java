package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One arm's weighted outcomes: its distinct values in order, and the share at or below each. */
record Distribution(double[] values, double[] shares) {
  /** A share this near a level has reached it but for rounding. */
  static final double ROUNDING = 1e-11;

  /** {@code weights} add to 1 over the arm; rows of weight 0 may be missing. */
  static Distribution of(
      Groups ties, double[] outcomes, double[] weights, int[] armOfRow, int arm) {
    double[] own = new double[weights.length];
    Arrays.setAll(own, row -> armOfRow[row] == arm ? weights[row] : 0);
    double[] sorted = PlainArrays.pick(own, ties.order());
    int[] rows = new int[ties.count()];
    double[] shares = new double[rows.length];
    int count = 0;
    double sum = 0;
    double lost = 0;
    for (int tie = 0; tie < rows.length; tie++) {
      boolean any = false;
      for (int place = ties.starts()[tie]; place < ties.starts()[tie + 1]; place++) {
        if (sorted[place] > 0) {
          // Kahan's sum, since a million rows' rounding would move a median by a row.
          double term = sorted[place] - lost;
          lost = (sum + term - sum) - term;
          sum += term;
          rows[count] = ties.order()[place];
          any = true;
        }
      }
      if (any) {
        shares[count++] = sum;
      }
    }
    double[] scaled = Arrays.copyOf(shares, count);
    Vectors.scale(scaled, 1 / sum);
    return new Distribution(PlainArrays.pick(outcomes, Arrays.copyOf(rows, count)), scaled);
  }

  /** The times at which a curve falls, and then infinity unless it falls to 0. */
  static Distribution of(RiskSets curve) {
    int[] falls =
        IntStream.range(0, curve.within)
            .filter(
                step ->
                    curve.heights[step]
                        < (step == 0 ? 1 : curve.heights[step - 1]) * (1 - ROUNDING))
            .toArray();
    boolean open = falls.length == 0 || curve.heights[falls[falls.length - 1]] > ROUNDING;
    double[] values = PlainArrays.filled(falls.length + (open ? 1 : 0), Double.POSITIVE_INFINITY);
    double[] shares = PlainArrays.filled(values.length, 1);
    for (int k = 0; k < falls.length; k++) {
      values[k] = curve.times[falls[k]];
      shares[k] = 1 - curve.heights[falls[k]];
    }
    return new Distribution(values, shares);
  }

  /** The place of the least value whose share reaches a level, as in R's quantile of type 1. */
  int placeOf(double level) {
    int found = Arrays.binarySearch(shares, level - ROUNDING);
    return Math.min(values.length - 1, found >= 0 ? found : -found - 1);
  }

  double shareBelow(int place) {
    return place == 0 ? 0 : shares[place - 1];
  }
}
