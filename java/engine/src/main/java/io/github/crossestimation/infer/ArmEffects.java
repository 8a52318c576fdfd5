package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.ArmDegreesOfFreedom;
import io.github.crossestimation.scores.JointMeans;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Each arm's effect against the control, for one outcome in one group. Every comparison follows
 * from these.
 *
 * @param events null unless these are differences of proportions
 */
@Internal
public record ArmEffects(
    Group group, List<Inference> inferences, ArmDegreesOfFreedom df, @Nullable EventRates events) {
  /** {@code variable} is that of which the subgroup is a level, or empty for the whole trial. */
  public record Group(String outcome, String variable, String subgroup) {}

  public static ArmEffects of(
      Group group,
      JointMeans means,
      DeltaMethod found,
      @Nullable FirstStage stage,
      @Nullable EventRates events) {
    return new ArmEffects(
        group,
        found.inferences().stream().map(effect -> effect.with(stage)).toList(),
        ArmDegreesOfFreedom.of(means, found.gradients()),
        events);
  }

  public static ArmEffects unknown(Group group, Contrast contrast, List<String> arms) {
    double[] ones = PlainArrays.filled(arms.size(), 1);
    return new ArmEffects(
        group,
        arms.stream().skip(1).map(arm -> Inference.unknown(arm, contrast)).toList(),
        new ArmDegreesOfFreedom(ones, ones, 0, 1),
        null);
  }

  /** Whether a test of these can be trusted. */
  boolean isTestable() {
    FirstStage stage = inferences.get(0).firstStage();
    return (stage == null || !stage.isWeak())
        && ((events != null && events.hasFew())
            || inferences.stream().allMatch(effect -> effect.variance() > 0));
  }
}
