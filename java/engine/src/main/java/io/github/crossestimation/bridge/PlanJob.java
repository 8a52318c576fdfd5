package io.github.crossestimation.bridge;

import io.github.crossestimation.infer.Plan;
import io.github.crossestimation.infer.Planner;
import io.github.crossestimation.linalg.Vectors;

/** plan_trial. */
final class PlanJob {
  private PlanJob() {}

  static void run(Fields in, Fields out) {
    Planner planner = planner(in);
    planner = in.has("share") ? planner.withShare(in.number("share")) : planner;
    planner = in.has("conf.level") ? planner.withConfidenceLevel(in.number("conf.level")) : planner;
    double power = in.has("power") ? in.number("power") : Planner.USUAL_POWER;
    Plan plan =
        !in.has("n")
            ? planner.sampleSize(in.number("effect"), power)
            : in.has("effect")
                ? planner.power(in.number("n"), in.number("effect"))
                : planner.detectableEffect(in.number("n"), power);
    out.put("n", plan.units());
    out.put("effect", plan.effect());
    out.put("power", plan.power());
    out.put("std.error", plan.standardError());
    out.put("limiting.variance", plan.limitingVariance());
  }

  private static Planner planner(Fields in) {
    if (in.has("pilot.std.error")) {
      return Planner.forPilot(in.number("pilot.std.error"), pilotArm(in, 0), pilotArm(in, 1));
    }
    return in.has("signal")
        ? Planner.forRidge(
            in.number("variance"), in.number("signal"), in.number("p"), in.numbers("spectrum"))
        : Planner.forResidualVariance(
            in.number("variance"), in.has("excess.risk") ? in.number("excess.risk") : 0);
  }

  private static Planner.PilotArm pilotArm(Fields in, int arm) {
    double[] rows = in.numbers("pilot.arms.n");
    return Planner.PilotArm.of(
        rows[arm],
        Vectors.sum(rows),
        in.numbers("pilot.arms.std.error")[arm],
        in.numbers("pilot.arms.r.squared")[arm]);
  }
}
