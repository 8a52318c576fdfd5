package io.github.crossestimation;

import io.github.crossestimation.data.PartStatistics;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.ArmMeans;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Contrasts;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.TuningCurve;
import io.github.crossestimation.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Gathers what an analysis finds, repeat by repeat, and writes it up as an {@link Estimate}. */
final class Report {
  /**
   * The trial before any adjustment.
   *
   * @param statistics of the encoded columns
   */
  record Trial(
      String design,
      List<String> arms,
      long[] rows,
      long[] units,
      ArmMeans unadjusted,
      double smallestOutcome,
      double largestOutcome,
      List<String> covariates,
      List<String> columns,
      PartStatistics statistics) {}

  final Set<String> notes = new LinkedHashSet<>();
  final Set<String> warnings = new LinkedHashSet<>();

  private final CrossEstimation options;
  private final Trial trial;
  private final Contrasts unadjusted;
  private final List<Adjustment.Balance> balance;
  private final List<ArmMeans> repeats = new ArrayList<>();
  private final double[] explained;
  private final double[] importance;
  private final List<Adjustment.Member> members = new ArrayList<>();
  private List<TuningCurve> tuning = List.of();

  Report(CrossEstimation options, Trial trial) {
    this.options = options;
    this.trial = trial;
    if (options.contrast == Contrast.ODDS_RATIO
        && (trial.smallestOutcome() < 0 || trial.largestOutcome() > 1)) {
      throw new IllegalArgumentException(
          "An odds ratio needs an outcome between 0 and 1, but it runs from "
              + trial.smallestOutcome()
              + " to "
              + trial.largestOutcome()
              + ". Code it 0/1, or use another contrast.");
    }
    unadjusted = new Contrasts(trial.unadjusted(), trial.arms(), options.contrast);
    explained = new double[trial.arms().size()];
    importance = new double[trial.covariates().size()];
    balance = balance(trial);
  }

  /** Whether there is anything for a learner to do; says why not. */
  boolean canAdjust(Learner learner) {
    boolean varies = trial.smallestOutcome() < trial.largestOutcome();
    if (learner.equals(Learner.none()) || !varies) {
      return false;
    }
    if (balance.isEmpty() && !trial.covariates().isEmpty()) {
      notes.add("No covariate varies within an arm, so this is the unadjusted estimate.");
    }
    return !balance.isEmpty();
  }

  /** Adds one repeat, with the differences that each of a stack's members gives alone. */
  void add(
      ArmMeans means,
      double[] explainedByArm,
      Diagnostics diagnostics,
      List<ArmMeans> membersAlone) {
    if (repeats.isEmpty()) {
      tuning = diagnostics.curves();
    }
    repeats.add(means);
    Vectors.add(explained, 1, explainedByArm, 0, explained.length);
    Vectors.add(importance, 1, diagnostics.importanceShares(), 0, diagnostics.importance().length);
    notes.addAll(diagnostics.notes());
    warnings.addAll(diagnostics.warnings());
    for (int m = 0; m < membersAlone.size(); m++) {
      Diagnostics.Member member = diagnostics.members().get(m);
      members.add(
          new Adjustment.Member(
              member.name(),
              member.weight(),
              ratio(summedVariance(membersAlone.get(m)), summedVariance(trial.unadjusted()))));
    }
  }

  /** With no repeats added, the estimate is the unadjusted one. */
  Estimate finish(Learner learner, int folds) {
    boolean adjusted = !repeats.isEmpty();
    ArmMeans means = adjusted ? ArmMeans.average(repeats) : trial.unadjusted();
    Contrasts contrasts = new Contrasts(means, trial.arms(), options.contrast);
    List<Effect> effects = contrasts.effects(options.level);
    if (trial.smallestOutcome() == trial.largestOutcome()) {
      warnings.add(ClassicEstimator.CONSTANT_OUTCOME);
    } else if (effects.stream().anyMatch(effect -> effect.standardError() == 0)) {
      warnings.add(
          "The outcome does not vary within the arms compared, or is predicted exactly, so the"
              + " variance is 0 and there is no test.");
    }
    int count = Math.max(1, repeats.size());
    List<Integer> arms = IntStream.range(0, explained.length).boxed().toList();
    return new Estimate(
        effects,
        contrasts.covariance(),
        arms.stream()
            .map(
                a ->
                    new Estimate.Arm(
                        trial.arms().get(a),
                        trial.rows()[a],
                        trial.units()[a],
                        means.mean(a),
                        Math.sqrt(Math.max(0, means.covariance(a, a))),
                        trial.unadjusted().mean(a),
                        explained[a] / count))
            .toList(),
        arms.stream().map(a -> arms.stream().map(b -> means.covariance(a, b)).toList()).toList(),
        new Adjustment(
            gains(contrasts), averageMembers(), rankedImportance(), List.copyOf(tuning), balance),
        new Estimate.Settings(
            adjusted ? learner.name() : Learner.none().name(),
            trial.design(),
            options.contrast,
            options.level,
            options.crossFit,
            adjusted && folds > 1 ? folds : 0,
            count,
            options.seed,
            EngineInfo.VERSION),
        List.copyOf(notes),
        List.copyOf(warnings));
  }

  private List<Adjustment.Gain> gains(Contrasts adjusted) {
    List<Effect> plain = unadjusted.effects(options.level);
    return IntStream.range(1, explained.length)
        .mapToObj(
            arm -> {
              double ratio = ratio(adjusted.linkedVariance(arm), unadjusted.linkedVariance(arm));
              double units = (double) (trial.units()[0] + trial.units()[arm]);
              return new Adjustment.Gain(
                  plain.get(arm - 1), ratio, units * (1 / Math.max(ratio, 1e-12) - 1));
            })
        .toList();
  }

  private List<Adjustment.Member> averageMembers() {
    int count = members.size() / Math.max(1, repeats.size());
    return IntStream.range(0, count)
        .mapToObj(
            m -> {
              List<Adjustment.Member> same =
                  IntStream.range(0, repeats.size())
                      .mapToObj(r -> members.get(r * count + m))
                      .toList();
              return new Adjustment.Member(
                  same.get(0).learner(),
                  same.stream().mapToDouble(Adjustment.Member::weight).sum() / same.size(),
                  same.stream().mapToDouble(Adjustment.Member::varianceRatio).sum() / same.size());
            })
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

  private static List<Adjustment.Balance> balance(Trial trial) {
    List<PartStatistics.Spread> arms =
        IntStream.range(0, trial.arms().size())
            .mapToObj(arm -> trial.statistics().pool(arm, -1, false))
            .toList();
    double freedom = (double) (Arrays.stream(trial.rows()).sum() - arms.size());
    List<Adjustment.Balance> balance = new ArrayList<>();
    for (int j = 0; j < trial.columns().size(); j++) {
      double squares = 0;
      for (PartStatistics.Spread arm : arms) {
        squares += arm.squares()[j];
      }
      Double[] differences = new Double[arms.size() - 1];
      for (int arm = 1; arm < arms.size(); arm++) {
        differences[arm - 1] =
            (arms.get(arm).means()[j] - arms.get(0).means()[j]) / Math.sqrt(squares / freedom);
      }
      if (squares > 0) {
        balance.add(new Adjustment.Balance(trial.columns().get(j), List.of(differences)));
      }
    }
    return List.copyOf(balance);
  }

  private static double summedVariance(ArmMeans means) {
    return IntStream.range(1, means.arms()).mapToDouble(means::varianceOfDifference).sum();
  }

  private static double ratio(double adjusted, double plain) {
    return plain > 0 ? adjusted / plain : 1;
  }
}
