package io.github.crossestimation.estimand;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.infer.Effect;
import org.junit.jupiter.api.Test;

class InfiniteValuesTest {
  private static final Rows ROWS = new Rows(400);

  private static double[] waits(double timeout) {
    return ROWS.numbers(
        row -> row % 25 == 0 ? timeout : row % 51 == 0 ? -timeout : Math.sin(row) + row % 2);
  }

  private static Effect effect(Outcome outcome) {
    return Rows.first(
        PLAIN.analyse(ROWS.study(Covariates.none(400), row -> row % 2).withOutcome(outcome)));
  }

  @Test
  void whatGoesByOrderTakesThemAsAnyValuesBeyondTheRest() {
    double[] infinite = waits(Double.POSITIVE_INFINITY);
    assertEquals(
        effect(Outcome.quantile("y", waits(1e6), 0.5)),
        effect(Outcome.quantile("y", infinite, 0.5)));
    assertEquals(
        effect(Outcome.winProbability("y", waits(1e6))),
        effect(Outcome.winProbability("y", infinite)));
    assertRefused("infinite", () -> effect(Outcome.quantile("y", infinite, 0.95)));
    assertRefused("infinite", () -> Outcome.of("y", infinite));
  }
}
