package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;

/** One arm's weighted outcomes: its distinct values in order, and the share at or below each. */
record Distribution(double[] values, double[] shares) {
  /** A share this near a level has reached it but for rounding. */
  static final double ROUNDING = 1e-11;

  /** {@code weights} add to 1 over the arm; rows of weight 0 may be missing. */
  static Distribution of(
      Groups ties, double[] outcomes, double[] weights, int[] armOfRow, int arm) {
    double[] values = new double[ties.count()];
    double[] shares = new double[values.length];
    int count = 0;
    double sum = 0;
    double lost = 0;
    for (int tie = 0; tie < values.length; tie++) {
      boolean any = false;
      for (int place = ties.starts()[tie]; place < ties.starts()[tie + 1]; place++) {
        int row = ties.order()[place];
        if (armOfRow[row] == arm && weights[row] > 0) {
          // Kahan's sum, since a million rows' rounding would move a median by a row.
          double term = weights[row] - lost;
          lost = (sum + term - sum) - term;
          sum += term;
          values[count] = outcomes[row];
          any = true;
        }
      }
      if (any) {
        shares[count++] = sum;
      }
    }
    double[] scaled = Arrays.copyOf(shares, count);
    Vectors.scale(scaled, 1 / sum);
    return new Distribution(Arrays.copyOf(values, count), scaled);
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
