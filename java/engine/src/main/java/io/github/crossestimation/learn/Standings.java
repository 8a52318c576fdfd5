package io.github.crossestimation.learn;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.scores.RowCells;
import io.github.crossestimation.scores.Variable;
import java.util.HashMap;
import java.util.Map;

/** How the default's members did on the first split, so that no more time goes to clear losers. */
final class Standings {
  /** A member is beaten if it leaves this many times the best one's variance, beyond doubt. */
  private static final double BEATEN_BY = 1.25;

  private static final double STANDARD_ERRORS = 4;

  private final Design design;
  private final RowCells cells;
  private final Variable outcome;
  private final Map<Integer, Standing> standings = new HashMap<>();

  /** The summed variance of the differences, and its standard error. */
  private record Standing(double variance, double error) {}

  Standings(Experiment experiment) {
    design = experiment.design();
    cells = new RowCells(design, design.blockOfRow());
    outcome = cells.measure(experiment.outcomes());
  }

  void enter(int member, Predictions predictions) {
    standings.computeIfAbsent(member, unused -> measure(predictions));
  }

  boolean hasLost(int member) {
    Standing standing = standings.get(member);
    return standing != null && isClearlyBeaten(standing);
  }

  boolean isClearlyBeaten(Predictions predictions) {
    return isClearlyBeaten(measure(predictions));
  }

  private boolean isClearlyBeaten(Standing standing) {
    double best =
        standings.values().stream()
            .mapToDouble(Standing::variance)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return standing.variance() > BEATEN_BY * best
        && standing.variance() - best > STANDARD_ERRORS * standing.error();
  }

  private Standing measure(Predictions predictions) {

    double squares = 0;
    double fourthPowers = 0;
    for (double[] term :
        Objective.deviations(design, cells.measure(outcome, predictions.byArm()))) {
      for (double deviation : term) {
        squares += deviation * deviation;
        fourthPowers += deviation * deviation * deviation * deviation;
      }
    }
    return new Standing(squares, Math.sqrt(fourthPowers));
  }
}
