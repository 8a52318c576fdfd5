package io.github.crossestimation.learn.auto;

import io.github.crossestimation.learn.CentredMembers;
import io.github.crossestimation.learn.MemberDeviations;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;

/**
 * Weighs the default's members. Held-out variance gives the guarded ones a first guess, and a ridge
 * penalty holds their weights to it: with few units the guess prevails, and with many the weights
 * are the least-squares ones. The unguarded line then takes its share from all of them.
 */
public final class DefaultWeights {
  /** The penalty has the force of about three times this many units. */
  private static final double PULL = 2000;

  /** The prior odds that no adjustment is better than the guarded members. */
  private static final double ODDS_OF_NONE = 0.5;

  private DefaultWeights() {}

  /**
   * By fold and member, where the line is the last. Its share comes from all the rows: only the row
   * that lies far out can show whether the line holds there.
   */
  public static double[][] of(CentredMembers members, Workers workers) {
    double[][] guarded = members.withoutLast().weights(DefaultWeights::ofGuarded, workers);
    double share = shareOfLine(members.againstLast(guarded));
    double[][] weights = new double[guarded.length][];
    for (int fold = 0; fold < weights.length; fold++) {
      Vectors.scale(guarded[fold], 1 - share);
      weights[fold] = Arrays.copyOf(guarded[fold], guarded[fold].length + 1);
      weights[fold][guarded[fold].length] = share;
    }
    return weights;
  }

  private static double shareOfLine(MemberDeviations both) {
    MemberDeviations.Size guarded = both.left(new double[] {1, 0});
    if (!(guarded.fourthPowers() > 0)) {
      return 0;
    }
    double ratio = both.left(new double[] {0, 1}).squares() / guarded.squares();
    return 1 / (1 + Math.pow(ratio, guarded.effectiveUnits() / 2));
  }

  private static double[] ofGuarded(MemberDeviations deviations) {
    int members = deviations.members();
    if (deviations.unadjustedVariance() == 0) {
      return new double[members];
    }
    double[] guess = PlainArrays.filled(members, 1.0 / members);
    MemberDeviations.Size left = deviations.left(guess);
    if (!(left.fourthPowers() > 0)) {
      return guess;
    }
    // These are normal likelihoods. A variance of 0 but for rounding must not decide between them.
    double power = left.effectiveUnits() / 2;
    Arrays.setAll(
        guess,
        m -> -power * Math.log(Math.max(1e-15, deviations.varianceWith(m) / left.squares())));
    Vectors.softmax(guess);
    double ratio = deviations.left(guess).squares() / deviations.unadjustedVariance();
    double penalty = PULL * left.fourthPowers() / left.squares();
    Vectors.scale(guess, penalty / (1 + ODDS_OF_NONE * Math.pow(ratio, power)));
    return deviations.solve(penalty, guess);
  }
}
