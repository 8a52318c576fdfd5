package io.github.crossestimation.learn.auto;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.learn.Objective;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.scores.RowCells;
import io.github.crossestimation.scores.Variable;
import java.util.HashMap;
import java.util.Map;

/** The variance that each member left on the first split. Clear losers are not fitted again. */
final class MemberVariances {
  /** A member is beaten if it leaves this many times the best one's variance, beyond doubt. */
  private static final double BEATEN_BY = 1.25;

  private static final double STANDARD_ERRORS = 4;

  private final Design design;
  private final RowCells cells;
  private final Variable outcome;
  private final Map<Integer, Variance> variances = new HashMap<>();

  /** The summed variance of the differences, and its standard error. */
  private record Variance(double variance, double error) {}

  MemberVariances(Experiment experiment) {
    design = experiment.design();
    cells = new RowCells(design, design.blockOfRow());
    outcome = cells.measure(experiment.outcomes());
  }

  void enter(int member, Predictions predictions) {
    variances.computeIfAbsent(member, unused -> measure(predictions));
  }

  boolean hasLost(int member) {
    Variance own = variances.get(member);
    return own != null && isClearlyBeaten(own);
  }

  boolean isClearlyBeaten(Predictions predictions) {
    return isClearlyBeaten(measure(predictions));
  }

  private boolean isClearlyBeaten(Variance own) {
    double best =
        variances.values().stream()
            .mapToDouble(Variance::variance)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return own.variance() > BEATEN_BY * best
        && own.variance() - best > STANDARD_ERRORS * own.error();
  }

  private Variance measure(Predictions predictions) {

    double squares = 0;
    double fourthPowers = 0;
    for (double[] term :
        Objective.deviations(design, cells.layout(), cells.measure(outcome, predictions.byArm()))) {
      for (double deviation : term) {
        squares += deviation * deviation;
        fourthPowers += deviation * deviation * deviation * deviation;
      }
    }
    return new Variance(squares, Math.sqrt(fourthPowers));
  }
}
