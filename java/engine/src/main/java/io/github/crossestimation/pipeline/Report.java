package io.github.crossestimation.pipeline;

import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.ArmContrast;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.DeltaMethod;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.Estimand;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.learn.Culprit;
import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.learn.TuningCurve;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Version;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Series;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Gathers what an analysis finds, repeat by repeat, and writes it up as an {@link Estimate}. */
final class Report {

  private final Options options;
  private final Trial trial;
  private final Notes notes;
  private final List<Estimand> estimands;
  private final JointMeans unadjustedMeans;
  private final DeltaMethod unadjusted;
  private final List<Adjustment.Balance> balance;
  private final List<JointMeans> repeats = new ArrayList<>();
  private final double[] explained;
  private final double[] importance;

  /** By its place, each member's figures in the repeats that it took part in. */
  private final Map<Integer, List<Adjustment.Member>> members = new TreeMap<>();

  /** From the repeat with the most variance. */
  private Culprit culprit = Culprit.NONE;

  private double mostVariance;
  private List<TuningCurve> tuning = List.of();

  Report(Options options, Trial trial, JointMeans unadjustedMeans, Notes notes) {
    this.options = options;
    this.trial = trial;
    this.unadjustedMeans = unadjustedMeans;
    this.notes = notes;
    if (options.contrast() == Contrast.ODDS_RATIO
        && (trial.smallestOutcome() < 0 || trial.largestOutcome() > 1)) {
      throw new IllegalArgumentException(
          "An odds ratio needs an outcome between 0 and 1, but it runs from "
              + trial.smallestOutcome()
              + " to "
              + trial.largestOutcome()
              + ". Code it 0/1, or use another contrast.");
    }
    estimands = ArmContrast.forEachArm(options.contrast(), Series.FIRST, trial.arms());
    unadjusted = new DeltaMethod(unadjustedMeans, estimands);
    explained = new double[trial.arms().size()];
    importance = new double[trial.covariates().size()];
    balance = trial.balance();
  }

  /** Whether there is anything for a learner to do; says why not. */
  boolean canAdjust(Learner learner) {
    if (learner.traits().contains(Trait.NO_ADJUSTMENT) || !trial.outcomeVaries()) {
      return false;
    }
    if (balance.isEmpty() && !trial.covariates().isEmpty()) {
      notes.notes.add("No covariate varies within an arm, so this is the unadjusted estimate.");
    }
    return !balance.isEmpty();
  }

  /** Adds one repeat. */
  void add(Fit fit, JointMeans means) {
    Diagnostics diagnostics = fit.diagnostics();
    if (repeats.isEmpty()) {
      tuning = diagnostics.curves();
    }
    repeats.add(means);
    if (summedVariance(means) > mostVariance) {
      mostVariance = summedVariance(means);
      culprit = fit.culprit();
    }
    Vectors.add(explained, 1, fit.in(Strata.NONE).explained(), 0, explained.length);
    Vectors.add(importance, 1, diagnostics.importanceShares(), 0, diagnostics.importance().length);
    notes.notes.addAll(diagnostics.notes());
    notes.warnings.addAll(diagnostics.warnings());
    for (int m = 0; m < fit.members().size(); m++) {
      Diagnostics.Member member = diagnostics.members().get(m);
      JointMeans alone = JointMeans.of(fit.members().get(m).in(Strata.BLOCKS));
      members
          .computeIfAbsent(member.place(), key -> new ArrayList<>())
          .add(
              new Adjustment.Member(
                  member.name(),
                  member.weight(),
                  ratio(summedVariance(alone), summedVariance(unadjustedMeans))));
    }
  }

  /** With no repeats added, the estimate is the unadjusted one. */
  Estimate finish(Learner learner, int folds) {
    JointMeans means = repeats.isEmpty() ? unadjustedMeans : JointMeans.average(repeats);
    DeltaMethod adjusted = new DeltaMethod(means, estimands);
    List<Effect> effects = adjusted.effects(options.level());
    warnOfNoVariance(effects);
    if (learner.linearForm() == learner) {
      notes.warnings.addAll(
          Overfit.warnings(
              ratio(summedVariance(means), summedVariance(unadjustedMeans)),
              Arrays.stream(trial.units()).min().orElseThrow(),
              culprit));
    }
    double[][] covariance = means.covariance();
    int[] entries =
        IntStream.range(0, explained.length)
            .map(arm -> means.keys().entry(Series.FIRST, arm))
            .toArray();
    int count = Math.max(1, repeats.size());
    return new Estimate(
        effects,
        adjusted.covariance(covariance),
        IntStream.range(0, entries.length)
            .mapToObj(
                arm ->
                    new Estimate.Arm(
                        trial.arms().get(arm),
                        trial.rows()[arm],
                        trial.units()[arm],
                        means.mean(entries[arm]),
                        Math.sqrt(covariance[entries[arm]][entries[arm]]),
                        unadjustedMeans.mean(entries[arm]),
                        explained[arm] / count))
            .toList(),
        Arrays.stream(entries)
            .mapToObj(s -> Arrays.stream(entries).mapToObj(t -> covariance[s][t]).toList())
            .toList(),
        new Adjustment(
            gains(adjusted), averageMembers(), rankedImportance(), List.copyOf(tuning), balance),
        new Estimate.Settings(
            learner.name(),
            trial.design(),
            options.contrast(),
            options.level(),
            options.crossFit(),
            folds,
            count,
            options.seed(),
            Version.CURRENT),
        List.copyOf(notes.notes),
        List.copyOf(notes.warnings));
  }

  private void warnOfNoVariance(List<Effect> effects) {
    if (!trial.outcomeVaries()) {
      notes.warnings.add(Notes.CONSTANT_OUTCOME);
    } else if (effects.stream().anyMatch(effect -> effect.standardError() == 0)) {
      notes.warnings.add(
          "The outcome does not vary within the arms compared, or is predicted exactly, so the"
              + " variance is 0 and there is no test.");
    }
  }

  private List<Adjustment.Gain> gains(DeltaMethod adjusted) {
    List<Effect> plain = unadjusted.effects(options.level());
    return IntStream.range(0, plain.size())
        .mapToObj(
            k -> {
              double ratio = ratio(adjusted.variance(k), unadjusted.variance(k));
              double units = (double) (trial.units()[0] + trial.units()[k + 1]);
              return new Adjustment.Gain(
                  plain.get(k), ratio, units * (1 / Math.max(ratio, 1e-12) - 1));
            })
        .toList();
  }

  private List<Adjustment.Member> averageMembers() {
    return members.values().stream()
        .map(
            same ->
                new Adjustment.Member(
                    same.get(0).learner(),
                    same.stream().mapToDouble(Adjustment.Member::weight).sum() / repeats.size(),
                    same.stream().mapToDouble(Adjustment.Member::varianceRatio).sum()
                        / same.size()))
        .toList();
  }

  private List<Adjustment.Importance> rankedImportance() {
    double total = Vectors.sum(importance);
    return IntStream.range(0, importance.length)
        .filter(j -> importance[j] > 0)
        .mapToObj(j -> new Adjustment.Importance(trial.covariates().get(j), importance[j] / total))
        .sorted(Comparator.comparingDouble(Adjustment.Importance::share).reversed())
        .toList();
  }

  private static double summedVariance(JointMeans means) {
    return IntStream.range(1, means.keys().arms())
        .mapToDouble(arm -> means.variance(means.againstControl(Series.FIRST, arm)))
        .sum();
  }

  private static double ratio(double adjusted, double plain) {
    return plain > 0 ? adjusted / plain : 1;
  }
}
