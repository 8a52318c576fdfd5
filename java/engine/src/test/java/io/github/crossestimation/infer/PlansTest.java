package io.github.crossestimation.infer;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import org.junit.jupiter.api.Test;

/** Power, size and detectable effect. The values are from the textbook formulas, in checks.R. */
class PlansTest {
  private static final Expected EXPECTED = Expected.from("checks");

  private static void check(String name, Plan plan) {
    EXPECTED.check(
        "plan/" + name,
        plan.units(),
        plan.effect(),
        plan.power(),
        plan.standardError(),
        plan.limitingVariance());
  }

  @Test
  void eachQuestionSolvesTheSameFormulaOfPower() {
    Planner planner = Planner.forResidualVariance(2, 0.5).withShare(0.3).withConfidenceLevel(0.9);
    check("power", planner.power(400, 0.4));
    check("size", planner.sampleSize(0.4, 0.85));
    check("effect", planner.detectableEffect(400, 0.85));
  }

  @Test
  void ridgeHasTheVarianceOfTheoremThree() {
    check(
        "ridge",
        Planner.forRidge(2, 3, 500, new double[] {0.2, 0.5, 1, 2.3})
            .withShare(0.3)
            .power(400, 0.4));
  }

  @Test
  void aPilotsStandardErrorGivesItsResidualVariance() {
    Planner planner = Planner.forPilot(Math.sqrt(2.5 / 20 + 2.5 / 30), 20, 30);
    check("power", planner.withShare(0.3).withConfidenceLevel(0.9).power(400, 0.4));
  }

  /** An adjusted mean's variance is var(Y) ((1 - R^2) / rows + R^2 / all rows). */
  @Test
  void anAdjustedPilotSplitsItsVarianceByTheArmsResiduals() {
    StoredTrial trial = StoredTrial.of("simple");
    Estimate pilot = trial.adjusting(PLAIN).estimate(trial.experiment("y"));
    double[] rows = pilot.arms().stream().mapToDouble(arm -> (double) arm.rows()).toArray();
    double[] residual = new double[2];
    for (int a = 0; a < 2; a++) {
      Estimate.Arm arm = pilot.arms().get(a);
      double left = 1 - arm.explained();
      residual[a] =
          left
              * Math.pow(arm.standardError(), 2)
              / (left / rows[a] + arm.explained() / trial.rows());
    }
    double scale =
        Math.pow(pilot.effect().standardError(), 2)
            / (residual[0] / rows[0] + residual[1] / rows[1]);
    assertEquals(
        scale * (residual[0] / 0.9 + residual[1] / 0.1),
        Planner.forPilot(pilot).withShare(0.1).power(100, 1).limitingVariance(),
        1e-10);
  }

  @Test
  void plansThatCannotBeMadeAreRefused() {
    Planner planner = Planner.forResidualVariance(1, 0);
    assertRefused("at least 4", () -> planner.power(3, 1));
    assertRefused("power", () -> planner.sampleSize(1, 0.04));
    assertEquals(4, planner.sampleSize(100, 0.8).units());
    Estimate ratio =
        PLAIN.withContrast(Contrast.RATIO).estimate(StoredTrial.of("simple").experiment("y"));
    assertRefused("difference", () -> Planner.forPilot(ratio));
  }
}
