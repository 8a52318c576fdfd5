package io.github.crossestimation.infer;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import org.junit.jupiter.api.Test;

class PlannerTest {
  @Test
  void aPilotGivesEachArmItsOwnVariance() {
    // The arms' variances are 1 and 9.
    Experiment pilot =
        Experiment.of(
            Covariates.none(6), new double[] {1, 2, 3, 1, 4, 7}, new int[] {0, 0, 0, 1, 1, 1});
    Planner planner = Planner.forPilot(CrossEstimation.withDefaults().estimate(pilot));
    assertEquals(1 / 0.9 + 9 / 0.1, planner.withShare(0.1).power(100, 1).limitingVariance(), 1e-9);
  }
}
