package io.github.crossestimation.learn;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.Trials;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CovariatePenaltiesTest {
  private static double effect(Learner learner, Experiment trial) {
    return CrossEstimation.withDefaults()
        .withLearner(learner)
        .withSeed(1)
        .estimate(trial)
        .effect()
        .estimate();
  }

  @Test
  void withNoPenaltyOnAnyCovariateTheLassoIsLeastSquares() {
    Experiment trial = Trials.simple(200, 2, 1);
    for (Lasso lasso : List.of(Lasso.joint(), Lasso.separate(), Lasso.joint().withNested(true))) {
      assertEquals(
          effect(LeastSquares.separate(), trial),
          effect(lasso.withPenaltyFactors(Map.of("V1", 0.0, "V2", 0.0)), trial),
          1e-9);
    }
  }

  @Test
  void anInfinitePenaltyLeavesACovariateOut() {
    Experiment trial = Trials.simple(200, 2, 1);
    double never = Double.POSITIVE_INFINITY;
    Covariates first = Covariates.ofColumns(new double[][] {trial.covariates().encodedColumn(0)});
    assertEquals(
        effect(
            LeastSquares.separate(),
            Experiment.of(first, trial.batch().get(0), trial.design().armOfRow())),
        effect(Lasso.joint().withPenaltyFactors(Map.of("V1", 0.0, "V2", never)), trial),
        1e-9);
  }

  @Test
  void aNameThatIsNoCovariateIsRefused() {
    Lasso lasso = Lasso.joint().withPenaltyFactors(Map.of("age", 0.0));
    String message =
        assertThrows(IllegalArgumentException.class, () -> effect(lasso, Trials.simple(80, 2, 1)))
            .toString();
    assertTrue(message.contains("`age`") && message.contains("V2"), message);
    assertThrows(
        IllegalArgumentException.class, () -> Lasso.joint().withPenaltyFactors(Map.of("V1", -1.0)));
  }
}
