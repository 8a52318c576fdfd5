package io.github.crossestimation.learn;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.learn.auto.DefaultMembers;
import io.github.crossestimation.learn.auto.DefaultWeights;
import io.github.crossestimation.learn.auto.SizeRules;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.trial.LikeRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Learners combined with the non-negative weights that minimize the variance of the effects. A
 * fold's weights come from the other folds, and may all be 0. Immutable.
 */
public final class Stack implements Learner {

  /** In a stack of the user's, a member's gain counts only beyond this many standard errors. */
  private static final double EVIDENCE = 0.5;

  /** The learners, or none to choose them by the size of the data. */
  private final List<Learner> members;

  private Stack(List<Learner> members) {
    this.members = members;
  }

  /**
   * The default: penalized regressions on the covariates' ranks, forward selection, a single-index
   * model, boosting and a straight line, with weights that stay steady while the units are few. The
   * manual's page on the default learner specifies it.
   */
  public static Stack automatic() {
    return new Stack(List.of());
  }

  /**
   * A stack of the caller's own learners.
   *
   * @throws IllegalArgumentException if there is no member, or one is an {@link Ancova}
   */
  public static Stack of(Learner... members) {
    Require.atLeast("The number of a stack's members", members.length, 1);
    if (Arrays.stream(members).anyMatch(member -> member.traits().contains(Trait.ONE_REGRESSION))) {
      throw new IllegalArgumentException(
          "An analysis of covariance is not supported in a stack, since it sees the rows that it"
              + " predicts. Use LeastSquares.separate() there.");
    }
    return new Stack(List.of(members));
  }

  @Internal
  @Override
  public Set<Trait> traits() {
    if (members.isEmpty()) {
      return Set.of(Trait.DEFAULT, Trait.MINIMIZES_VARIANCE);
    }
    return members.stream().anyMatch(member -> member.traits().contains(Trait.BINARY))
        ? Set.of(Trait.BINARY)
        : Set.of();
  }

  @Internal
  @Override
  public Splits splits(Experiment experiment) {
    return members.isEmpty()
        ? SizeRules.of(experiment)
            .splits()
            .keepingTogether(LikeRows.groups(experiment.covariates(), experiment.design()))
        : Learner.super.splits(experiment);
  }

  @Internal
  @Override
  public @Nullable LinearLearner linearForm() {
    return members.isEmpty() ? Lasso.joint() : null;
  }

  @Override
  public String name() {
    return members.isEmpty() ? "auto" : "stack";
  }

  @Override
  public Predictions predict(Experiment experiment, Folds folds, Context context) {
    if (members.isEmpty()) {
      DefaultMembers fitted = new DefaultMembers(experiment, folds, context);
      CentredMembers centred = CentredMembers.of(experiment, folds, fitted.candidates);
      double[][] weights = DefaultWeights.of(centred, context.workers());
      return new Predictions(
          centred.combined(weights),
          false,
          describe(experiment, fitted.candidates, weights).withNotes(fitted.notes));
    }
    List<Candidate> candidates = new ArrayList<>();
    for (int m = 0; m < members.size(); m++) {
      Learner learner = members.get(m);
      Context stage = context.stage(m, members.size());
      Supplier<Predictions> work = () -> Predictions.from(learner, experiment, folds, stage);
      Predictions predictions =
          learner.usesFolds()
              ? work.get()
              : context.once(experiment, learner, Predictions.class, work);
      candidates.add(new Candidate(m, learner.name(), predictions));
    }
    CentredMembers centred = CentredMembers.of(experiment, folds, candidates);
    double[] spent =
        candidates.stream().mapToDouble(member -> member.predictions().slopesSpent()).toArray();
    double[][] weights =
        centred.weights(
            deviations -> byEvidence(deviations, spent, experiment.design()), context.workers());
    return new Predictions(
            centred.combined(weights), false, describe(experiment, candidates, weights))
        .withSlopesSpent(slopesSpent(spent, weights));
  }

  /**
   * The weights of a user's members. Each slope that was fitted to these rows has fitted a unit's
   * share of noise.
   */
  private static double[] byEvidence(MemberDeviations deviations, double[] spent, Design design) {
    double[] shifts = new double[spent.length];
    for (int m = 0; m < shifts.length; m++) {
      double df = Math.max(1, design.units() - design.arms() - spent[m]);
      shifts[m] = -deviations.varianceWith(m) * spent[m] / df;
    }
    double[] errors = deviations.standardErrors(deviations.solve(0, shifts));
    Vectors.add(shifts, -EVIDENCE, errors, 0, shifts.length);
    return deviations.solve(0, shifts);
  }

  /**
   * Slopes fitted to these rows count as they would alone. At a weight w they take 2 w of that off
   * the variance's estimate, so below a half they count for less.
   */
  private static double slopesSpent(double[] ofMembers, double[][] weights) {
    double sum = 0;
    for (double[] ofFold : weights) {
      for (int m = 0; m < ofFold.length; m++) {
        sum += ofMembers[m] * Math.min(1, 2 * ofFold[m]);
      }
    }
    return sum / weights.length;
  }

  private static Diagnostics describe(
      Experiment experiment, List<Candidate> candidates, double[][] weights) {
    double[] importance = new double[experiment.covariates().columns().size()];
    Diagnostics all =
        new Diagnostics(
            importance, new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int m = 0; m < candidates.size(); m++) {
      Candidate candidate = candidates.get(m);
      double weight = 0;
      for (double[] ofFold : weights) {
        weight += ofFold[m] / weights.length;
      }
      Diagnostics member = candidate.predictions().diagnostics();
      Vectors.add(importance, weight, member.importanceShares(), 0, member.importance().length);
      all.members()
          .add(
              new Diagnostics.Member(
                  candidate.place(), candidate.name(), weight, candidate.predictions()));
      all.curves().addAll(member.curves());
      all.notes().addAll(member.notes());
      all.warnings().addAll(member.warnings());
    }
    return all;
  }
}
