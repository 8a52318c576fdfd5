package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.EventRates;
import org.jspecify.annotations.Nullable;

/**
 * The value that most of an arm has, where under ten of its rows have another. One more such row
 * would move the arm's mean by far more than its variance shows.
 *
 * @param row one that has the value
 * @param size the arm's effective rows (Kish's)
 */
record UsualValue(int row, double size) {
  /** Null if the arm has no such value. Rows of weight 0 do not count. */
  private static @Nullable UsualValue of(
      double[] values, double[] weights, int[] armOfRow, int arm) {
    // The majority vote of Boyer and Moore, with weights.
    int leader = -1;
    double lead = 0;
    double total = 0;
    double squares = 0;
    for (int row = 0; row < values.length; row++) {
      if (armOfRow[row] == arm && weights[row] > 0) {
        total += weights[row];
        squares += weights[row] * weights[row];
        lead += leader >= 0 && values[row] == values[leader] ? weights[row] : -weights[row];
        leader = lead < 0 ? row : leader;
        lead = Math.abs(lead);
      }
    }
    double others = 0;
    for (int row = 0; leader >= 0 && row < values.length; row++) {
      others += armOfRow[row] == arm && values[row] != values[leader] ? weights[row] / total : 0;
    }
    double size = total * total / squares;
    return others < 0.5 && others * size < EventRates.FEW ? new UsualValue(leader, size) : null;
  }

  /** How far one row of an arm could move down, and up, from a usual value. */
  interface Moves {
    double[] from(int arm, double value);

    /** For a mean of values within a range. */
    static Moves within(double[] range) {
      return (arm, value) -> new double[] {value - range[0], range[1] - value};
    }
  }

  /**
   * The growths of {@link RareValues} for one comparison, whose effect rises with the arm's values
   * and falls with the control's.
   */
  static double[] growths(double[] values, double[] weights, int[] armOfRow, int arm, Moves moves) {
    double[] growths = new double[2];
    for (int own : new int[] {0, arm}) {
      UsualValue usual = of(values, weights, armOfRow, own);
      if (usual != null) {
        double[] distances = moves.from(own, values[usual.row()]);
        for (int end = 0; end < 2; end++) {
          int side = own == 0 ? 1 - end : end;
          growths[side] = Math.max(growths[side], distances[end] / usual.size());
        }
      }
    }
    return growths;
  }

  /** The least and the most among the rows of an arm and the control that count. */
  static double[] range(double[] values, double[] weights, int[] armOfRow, int arm) {
    double[] range = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (int row = 0; row < values.length; row++) {
      if ((armOfRow[row] == 0 || armOfRow[row] == arm) && weights[row] > 0) {
        range[0] = Math.min(range[0], values[row]);
        range[1] = Math.max(range[1], values[row]);
      }
    }
    return range;
  }
}
