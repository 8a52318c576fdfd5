package io.github.crossestimation.learn.auto;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.learn.MemberDeviations;
import io.github.crossestimation.linalg.Vectors;
import java.util.Arrays;

/**
 * What steadies the default's weights. Held-out error turns the members' prior shares into
 * posterior ones, and a ridge penalty holds the weights to those. With few units the weights are
 * then the posterior shares, and with many they are the least-squares ones.
 *
 * @param shares by member, adding to 1
 * @param oddsOfNone that no adjustment is better than all the members
 */
public record StackPrior(double[] shares, double oddsOfNone) {
  /** The penalty has the force of about three times this many units. */
  private static final double PULL = 2000;

  /** A lead of z standard errors moves the log odds by at most this times z squared. */
  private static final double WORTH_OF_A_LEAD = 1.5;

  /** With clusters there are few units to learn from, so members more often only add noise. */
  static StackPrior of(double[] onAnyScale, Design design) {
    double[] shares = onAnyScale.clone();
    Vectors.scale(shares, 1 / Vectors.sum(shares));
    return new StackPrior(shares, design.isClustered() ? 1 : 0.5);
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
    double effectiveUnits = 3 * left.squares() / perUnit;
    double[] posterior = posterior(deviations, effectiveUnits, 1e-15 * left.squares());
    double ratio = deviations.left(posterior).squares() / deviations.unadjustedVariance();
    Vectors.scale(posterior, 1 / (1 + oddsOfNone * Math.pow(ratio, effectiveUnits / 2)));
    double penalty = PULL * perUnit;
    Vectors.scale(posterior, penalty);
    return deviations.solve(penalty, posterior);
  }

  /** By the normal likelihood ratio, but a lead that rests on a few units counts for little. */
  private double[] posterior(MemberDeviations deviations, double units, double leastVariance) {
    double[] variances = new double[shares.length];
    Arrays.setAll(variances, m -> Math.max(leastVariance, deviations.varianceWith(m)));
    int best = 0;
    for (int m = 1; m < variances.length; m++) {
      best = variances[m] < variances[best] ? m : best;
    }
    double[] logOdds = new double[shares.length];
    for (int m = 0; m < logOdds.length; m++) {
      double byLikelihood = units / 2 * Math.log(variances[m] / variances[best]);
      double byLead = WORTH_OF_A_LEAD * deviations.squaredLead(best, m);
      logOdds[m] = Math.log(shares[m]) - Math.min(byLikelihood, byLead);
    }
    Vectors.softmax(logOdds);
    return logOdds;
  }
}
