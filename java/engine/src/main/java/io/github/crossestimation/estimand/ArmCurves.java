package io.github.crossestimation.estimand;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Makes each arm's Kaplan-Meier curve from one design's times and events. */
final class ArmCurves {
  final Groups arms;
  private final double[] times;
  private final double[] events;
  private final Design design;

  /** In blocks, the other arms' rows take part with no weight, since they tell of the censoring. */
  private final @Nullable Groups tiesOfAll;

  /** {@code events} are 0 where the time is censored, and otherwise say which event came. */
  ArmCurves(double[] times, double[] events, Design design) {
    this.times = times;
    this.events = events;
    this.design = design;
    arms = Groups.of(design.armOfRow(), design.arms());
    tiesOfAll = design.isBlocked() ? Ties.of(times, Ties.OF_TIMES) : null;
  }

  /** One arm's curve as far as a horizon. The weights are by row of the design. */
  RiskSets of(int arm, double[] weights, double horizon) {
    if (tiesOfAll != null) {
      double[] masked = new double[times.length];
      Arrays.setAll(masked, row -> design.armOfRow()[row] == arm ? weights[row] : 0);
      return new RiskSets(tiesOfAll, times, events, masked, design.blockOfRow(), horizon);
    }
    int[] rows = arms.members(arm);
    double[] own = PlainArrays.pick(times, rows);
    return new RiskSets(
        Ties.of(own, Ties.OF_TIMES),
        own,
        PlainArrays.pick(events, rows),
        PlainArrays.pick(weights, rows),
        null,
        horizon);
  }

  /** Puts the values of an arm's curve in its rows of a column. */
  void place(int arm, double[] ofCurve, double[] column) {
    int[] rows = arms.members(arm);
    for (int k = 0; k < rows.length; k++) {
      column[rows[k]] = ofCurve[tiesOfAll == null ? k : rows[k]];
    }
  }
}
