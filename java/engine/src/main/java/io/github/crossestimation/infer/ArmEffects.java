package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.ArmDegreesOfFreedom;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Each arm's effect against the control, for one outcome in one group. Every comparison follows
 * from these.
 *
 * @param incompleteBlocks whether the arms are compared with the control in different blocks, so
 *     that the difference of two effects holds that of their blocks too
 * @param pivots what gives their tests and intervals
 * @param responses by effect, how it follows a shift of the missing outcomes; empty if it cannot
 */
@Internal
public record ArmEffects(
    Group group,
    List<Inference> inferences,
    ArmDegreesOfFreedom df,
    boolean incompleteBlocks,
    Pivots pivots,
    List<DeltaResponse> responses) {
  /** {@code variable} is that of which the subgroup is a level, or empty for the whole trial. */
  public record Group(String outcome, String variable, String subgroup) {}

  public static ArmEffects of(Group group, JointMeans means, DeltaMethod found, Pivots pivots) {
    return new ArmEffects(
        group,
        found.inferences(),
        ArmDegreesOfFreedom.of(means, found.gradients()),
        means.keys().scopesDiffer(),
        pivots,
        List.of());
  }

  public static ArmEffects unknown(Group group, Scale scale, List<String> arms) {
    double[] ones = PlainArrays.filled(arms.size(), 1);
    return new ArmEffects(
        group,
        arms.stream().skip(1).map(arm -> Inference.unknown(arm, scale)).toList(),
        new ArmDegreesOfFreedom(ones, ones, 0, 1),
        false,
        Pivots.WALD,
        List.of());
  }

  public ArmEffects with(List<DeltaResponse> others) {
    return new ArmEffects(group, inferences, df, incompleteBlocks, pivots, others);
  }

  /** Whether these are differences of rates of an outcome whose two values are 1 apart. */
  boolean isOfShares() {
    EventRates rates = pivots.eventRates();
    return rates != null && rates.span() == 1 && inferences.get(0).scale() == Scale.DIFFERENCE;
  }

  /** Whether a test of these can be trusted. */
  boolean isTestable() {
    FirstStage stage = pivots.firstStage();
    return (stage == null || !stage.isWeak())
        && (pivots.eventRates() != null
            || IntStream.rangeClosed(1, inferences.size())
                .allMatch(arm -> againstControl(arm).variance() > 0));
  }

  Inference againstControl(int arm) {
    Inference found = inferences.get(arm - 1);
    return tested(found, Gradient.ofDifference(arm, 0), found.variance());
  }

  /**
   * An estimate with the test and the interval that suit a contrast of these arms. {@code variance}
   * is known even where the estimate is not.
   */
  Inference tested(Inference found, Gradient contrast, double variance) {
    if (Double.isNaN(found.df())) {
      return found;
    }
    Wald throughControl = new Wald(found.value(), Math.sqrt(variance), found.df());
    Wald direct = pivots.direct(contrast, throughControl);
    return direct == null
        ? found.testedBy(pivots.of(contrast, throughControl))
        : found.with(direct).testedBy(pivots.of(contrast, direct));
  }
}
