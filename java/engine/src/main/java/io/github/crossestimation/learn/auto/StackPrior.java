package io.github.crossestimation.learn.auto;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.learn.MemberDeviations;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;

/**
 * What steadies the default's weights. The members are equally likely at first. Their held-out
 * likelihood gives posterior shares, and a ridge penalty holds the weights to those. With few units
 * the weights are then the posterior shares, and with many they are the least-squares ones.
 *
 * @param oddsOfNone that no adjustment is better than all the members
 */
public record StackPrior(int members, double oddsOfNone) {
  /** The penalty has the force of about three times this many units. */
  private static final double PULL = 1000;

  /** With clusters there are few units to learn from, so members more often only add noise. */
  public static StackPrior of(int members, Design design) {
    return new StackPrior(members, design.isClustered() ? 1 : 0.5);
  }

  /** The weights, given the members' deviations in the other folds. */
  public double[] weights(MemberDeviations deviations) {
    if (deviations.unadjustedVariance() == 0) {
      return new double[members];
    }
    double[] equal = PlainArrays.filled(members, 1.0 / members);
    MemberDeviations.Size left = deviations.left(equal);
    if (!(left.fourthPowers() > 0)) {
      return equal;
    }
    // Three times a unit's variance if all are normal and alike, and more where a few dominate.
    double perUnit = left.fourthPowers() / left.squares();
    double effectiveUnits = 3 * left.squares() / perUnit;
    double[] posterior = new double[members];
    for (int m = 0; m < members; m++) {
      double variance = Math.max(1e-15 * left.squares(), deviations.varianceWith(m));
      posterior[m] = -effectiveUnits / 2 * Math.log(variance);
    }
    Vectors.softmax(posterior);
    double ratio = deviations.left(posterior).squares() / deviations.unadjustedVariance();
    Vectors.scale(posterior, 1 / (1 + oddsOfNone * Math.pow(ratio, effectiveUnits / 2)));
    double penalty = PULL * perUnit;
    Vectors.scale(posterior, penalty);
    return deviations.solve(penalty, posterior);
  }
}
