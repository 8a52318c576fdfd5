package io.github.crossestimation.trial;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.run.BadRow;
import io.github.crossestimation.run.Limits;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/** The rules about a trial's weights, outcomes, take-up and covariates. */
public final class ValueRules {
  private ValueRules() {}

  /**
   * Refuses values that cannot be used in the rows that count. A row that is dropped may hold
   * anything, such as a code for why it is missing.
   */
  static void require(Trial trial, IntPredicate counts, boolean dropsMissing) {
    double[] weights = trial.weights();
    if (weights != null) {
      requireWeights(weights, counts);
    }
    for (Outcome outcome : trial.outcomes()) {
      outcome.requireNoNegativeAmount(
          row -> counts.test(row) && !(dropsMissing && outcome.isMissing(row)));
    }
    trial.subgroups().forEach(LabelRules::requireOneSpelling);
  }

  /** A copy of some weights, which may be missing in rows that turn out not to count. */
  public static double[] copyOfWeights(double[] weights) {
    requireWeights(weights, row -> !Double.isNaN(weights[row]));
    return weights.clone();
  }

  private static void requireWeights(double[] weights, IntPredicate counts) {
    for (int row = 0; row < weights.length; row++) {
      double weight = weights[row];
      if (!(weight >= 0 && Double.isFinite(weight)) && counts.test(row)) {
        throw new BadRow(
            "`weights` is "
                + (Double.isNaN(weight) ? "missing" : weight < 0 ? "negative" : "infinite"),
            row + 1,
            "Each row needs a weight of 0 or more.");
      }
    }
  }

  /** Refuses a take-up that is the same in all the rows that have some outcome. */
  static void requireTakeUpVaries(double[] takeUp) {
    if (takeUp.length > 0 && Descriptives.isConstant(takeUp)) {
      throw new IllegalArgumentException(
          "There is no take-up that depends on the assignment: it is "
              + Labels.number(takeUp[0])
              + " in every row. Without compliers there is no effect on them.");
    }
  }

  /** Refuses more arms' means than their covariance has room for. */
  public static void requireFewMeans(int outcomes, long groups, int arms) {
    long means = outcomes * groups * arms;
    if (means > Limits.EFFECTS) {
      throw new IllegalArgumentException(
          outcomes
              + " outcomes in "
              + groups
              + " groups of "
              + arms
              + " arms make "
              + means
              + " means, but there can be at most "
              + Limits.EFFECTS
              + ". Ask for fewer at a time.");
    }
  }

  static void tellOfCovariates(Covariates covariates, Notes notes) {
    noteRepeatedName(covariates.names(), notes);
    for (int j = 0; j < covariates.columns().size(); j++) {
      if (covariates.columns().get(j) instanceof Column.Categorical categories) {
        warnOfTwins(covariates.name(j), categories.usedLevels(), notes);
      }
    }
  }

  /** Tells of a name that two covariates share. */
  public static void noteRepeatedName(List<String> covariates, Notes notes) {
    Set<String> seen = new HashSet<>();
    covariates.stream()
        .filter(name -> !seen.add(name))
        .findFirst()
        .ifPresent(
            name ->
                notes.note(
                    "More than one covariate is named `"
                        + name
                        + "`. All are used, but results cannot tell them apart."));
  }

  /** Warns of a covariate's categories that are probably one. */
  public static void warnOfTwins(String covariate, List<String> levels, Notes notes) {
    List<String> twins = Labels.firstTwins(levels);
    if (!twins.isEmpty()) {
      notes.warn(
          LabelRules.describeTwins("Covariate `" + covariate + "`", twins)
              + " They were taken as different categories.");
    }
  }
}
