package io.github.crossestimation.learn.auto;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.learn.MemberDeviations;
import io.github.crossestimation.linalg.Vectors;

/**
 * What steadies the default's weights. Held-out error turns the members' prior shares into
 * posterior ones, and a ridge penalty holds the weights to those. With few units the weights are
 * then the posterior shares, and with many they are the least-squares ones.
 *
 * @param shares by member, adding to 1
 * @param oddsOfNone that no adjustment is best
 * @param trust what a unit counts for in choosing among the members
 */
public record StackPrior(double[] shares, double oddsOfNone, double trust) {
  /** The penalty has the force of about three times this many units. */
  private static final double PULL = 1000;

  /** The power of a held-out likelihood, which wrongly takes its errors as independent. */
  private static final double TEMPER = 0.8;

  /** In a long tail the few largest outcomes decide which member seems best. */
  private static final double TRUST_IN_A_LONG_TAIL = 0.04;

  /** Few clusters, or many columns for the units, make it likelier that members only add noise. */
  static StackPrior of(double[] onAnyScale, SizeRules rules, OutcomeShape shape) {
    double[] shares = onAnyScale.clone();
    Vectors.scale(shares, 1 / Vectors.sum(shares));
    Design design = rules.design();
    return new StackPrior(
        shares,
        (design.isClustered() ? 1 : 0.1) + rules.columns() / (2.0 * design.units()),
        shape == OutcomeShape.LONG_TAILED ? TRUST_IN_A_LONG_TAIL : 1);
  }

  /** The weights, given the members' deviations in the other folds. */
  public double[] weights(MemberDeviations deviations) {
    if (deviations.unadjustedVariance() == 0) {
      return new double[shares.length];
    }
    MemberDeviations.Size left = deviations.left(shares);
    if (!(left.fourthPowers() > 0)) {
      return shares.clone();
    }
    // Three times a unit's variance if all are normal and alike, and more where a few dominate.
    double perUnit = left.fourthPowers() / left.squares();
    double power = TEMPER * 1.5 * left.squares() / perUnit;
    double[] posterior = new double[shares.length];
    for (int m = 0; m < posterior.length; m++) {
      double variance = Math.max(1e-15 * left.squares(), deviations.varianceWith(m));
      posterior[m] = Math.log(shares[m]) - trust * power * Math.log(variance);
    }
    Vectors.softmax(posterior);
    double ratio = deviations.left(posterior).squares() / deviations.unadjustedVariance();
    Vectors.scale(posterior, 1 / (1 + oddsOfNone * Math.pow(ratio, power)));
    double penalty = PULL * perUnit / trust;
    Vectors.scale(posterior, penalty);
    return deviations.solve(penalty, posterior);
  }
}
