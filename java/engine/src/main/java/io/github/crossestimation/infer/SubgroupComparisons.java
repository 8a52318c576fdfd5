package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.scores.Gradient;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The effects in one subgroup against those in another: the interaction, with its interval. */
@Internal
public final class SubgroupComparisons {
  private final JointEffects joint;
  private final List<ArmEffects.Group> owners = new ArrayList<>();
  private final List<Gradient> rows = new ArrayList<>();
  private final List<Inference> inferences = new ArrayList<>();
  private final double[] values;

  private SubgroupComparisons(JointEffects joint) {
    this.joint = joint;
    values = joint.values();
  }

  public static EffectTable of(JointEffects joint, double level) {
    SubgroupComparisons all = new SubgroupComparisons(joint);
    List<ArmEffects> groups = joint.groups();
    for (int base = 0; base < groups.size(); base++) {
      ArmEffects.Group first = groups.get(base).group();
      for (int other = base + 1; other < groups.size(); other++) {
        ArmEffects.Group second = groups.get(other).group();
        if (first.outcome().equals(second.outcome())
            && first.variable().equals(second.variable())) {
          all.add(other, base);
        }
      }
    }
    if (all.rows.isEmpty()) {
      throw new IllegalArgumentException(
          "There are no two subgroups to compare. Analyse the trial again, using withSubgroups().");
    }
    double[][] covariance = Gradient.covariance(all.rows, joint.covariance());
    for (int k = 0; k < covariance.length; k++) {
      covariance[k][k] = all.inferences.get(k).variance();
    }
    return new EffectTable(all.owners, all.inferences, covariance, level, new BitSet());
  }

  private void add(int own, int base) {
    ArmEffects one = joint.groups().get(own);
    ArmEffects other = joint.groups().get(base);
    String variable = one.group().variable();
    String level = other.group().subgroup().substring((variable + " = ").length());
    Scale scale =
        one.inferences().get(0).scale() == Scale.DIFFERENCE ? Scale.DIFFERENCE : Scale.RATIO;
    for (Comparison comparison : Comparison.usual(joint.arms(), joint.factors())) {
      Require.count("The number of comparisons of subgroups", rows.size() + 1, Limits.EFFECTS);
      Gradient row =
          comparison
              .ofEffects(joint.offset(own))
              .plus(-1, comparison.ofEffects(joint.offset(base)));
      Gradient widened = joint.widened(row);
      double variance = Gradient.covariance(List.of(widened), joint.covariance())[0][0];
      double df = 1 / new JohansenCorrection(joint, List.of(row)).johansen();
      Inference found =
          one.isTestable() && other.isTestable()
              ? new Inference(
                      comparison.label(), scale, row.dot(values), variance, df >= 1 ? df : 1)
                  .scoredBy(joint.ofRates(List.of(row)))
              : Inference.unknown(comparison.label(), scale);
      owners.add(
          new ArmEffects.Group(
              one.group().outcome(), variable, one.group().subgroup() + " vs " + level));
      rows.add(widened);
      inferences.add(found);
    }
  }
}
