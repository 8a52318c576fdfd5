package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Measure;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.learn.Culprit;
import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.Trait;
import io.github.crossestimation.learn.TuningCurve;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Version;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Measurements;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Gathers what an outcome's analysis finds, repeat by repeat, and writes it up. */
final class Report {

  private final Options options;
  private final Trial trial;
  private final Notes notes;
  private final List<SliceReport> slices = new ArrayList<>();
  private final SliceReport whole;
  private final ShiftCheck shiftCheck;
  private final List<Adjustment.Balance> balance;

  private final double[] explained;
  private final double[] importance;

  /** By its place, each member's figures in the repeats that it took part in. */
  private final Map<Integer, List<Adjustment.Member>> members = new TreeMap<>();

  /** From the repeat with the most variance. */
  private Culprit culprit = Culprit.NONE;

  private double mostVariance;
  private int repeats;
  private List<TuningCurve> tuning = List.of();

  Report(Options options, Trial trial, Source source, int outcomes, Notes notes) {
    this.options = options;
    this.trial = trial;

    this.notes = notes;
    requireSuitableContrast();
    boolean joint = outcomes > 1 || trial.slices().size() > 1;
    for (int slice = 0; slice < trial.slices().size(); slice++) {
      slices.add(new SliceReport(options, trial, source, slice, joint, notes));
    }
    whole = slices.get(Slice.WHOLE);
    shiftCheck = new ShiftCheck(trial, whole.unadjustedEffects(), outcomes);
    explained = new double[trial.arms().size()];
    importance = new double[trial.covariates().size()];
    balance = trial.balance();
  }

  /** Whether there is anything for a learner to do; says why not. */
  boolean canAdjust(Learner learner) {
    if ((learner.traits().contains(Trait.NO_ADJUSTMENT) && !trial.modelsMissing())
        || (!trial.outcomeVaries() && trial.pilot().measure() != Measure.RATIO)) {
      return false;
    }
    if (balance.isEmpty() && !trial.covariates().isEmpty()) {
      notes.notes.add("No covariate varies within an arm, so this is the unadjusted estimate.");
    }
    return !balance.isEmpty();
  }

  /** Adds one repeat, given the whole trial's measurements and the means in each slice. */
  void add(Fit fit, Measurements fitted, IntFunction<JointMeans> means) {
    shiftCheck.add(fitted);
    Diagnostics diagnostics = fit.diagnostics();
    if (repeats++ == 0) {
      tuning = diagnostics.curves();
    }
    double variance = trial.pilot().variance(whole.add(means.apply(Slice.WHOLE)));
    if (variance > mostVariance) {
      mostVariance = variance;
      culprit = fit.culprit();
    }
    for (int slice = Slice.WHOLE + 1; slice < slices.size(); slice++) {
      if (slices.get(slice).wantsFits()) {
        slices.get(slice).add(means.apply(slice));
      }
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
          .add(new Adjustment.Member(member.name(), member.weight(), varianceRatio(alone)));
    }
  }

  /** With no repeats added, the estimate is the unadjusted one. */
  List<SliceResult> finish(Learner learner, int folds, String kernel) {
    if (trial.modelsMissing() && repeats == 0 && trial.outcomeVaries()) {
      notes.warnings.add(
          "The missing outcomes could not be modelled, so this is the estimate from the complete"
              + " cases.");
    }
    if (learner.linearForm() == learner && !trial.modelsMissing()) {
      notes.warnings.addAll(
          Overfit.warnings(
              varianceRatio(whole.average()),
              Arrays.stream(trial.slices().get(Slice.WHOLE).units()).min().orElseThrow(),
              culprit));
    }
    List<Adjustment.Shift> shifts = shiftCheck.finish(importance, notes);
    int count = Math.max(1, repeats);
    Estimate.Settings settings =
        new Estimate.Settings(
            learner.name(),
            trial.design(),
            options.contrast(),
            options.level(),
            options.crossFit(),
            folds,
            count,
            options.seed(),
            Version.CURRENT,
            kernel);
    List<SliceResult> results = new ArrayList<>();
    // The whole trial is written last, since it carries the notes on its subgroups.
    for (SliceReport subgroup : slices.subList(1, slices.size())) {
      results.add(
          subgroup.finish(
              PlainArrays.filled(explained.length, Double.NaN),
              writer(settings, false, List.of())));
    }
    Vectors.scale(explained, 1.0 / count);
    results.add(Slice.WHOLE, whole.finish(explained, writer(settings, true, shifts)));
    return results;
  }

  private SliceReport.Writer writer(
      Estimate.Settings settings, boolean isWhole, List<Adjustment.Shift> shifts) {
    return (table, arms, armCovariance, gains) ->
        new Estimate(
            table.rows().stream().map(EffectTable.Row::effect).toList(),
            table.covariance(),
            arms,
            PlainArrays.toLists(armCovariance),
            isWhole
                ? new Adjustment(
                    gains,
                    averageMembers(),
                    rankedImportance(),
                    List.copyOf(tuning),
                    balance,
                    shifts)
                : new Adjustment(gains, List.of(), List.of(), List.of(), List.of(), shifts),
            settings,
            isWhole ? List.copyOf(notes.notes) : List.of(),
            isWhole ? List.copyOf(notes.warnings) : List.of());
  }

  private void requireSuitableContrast() {
    Measure measure = trial.pilot().measure();
    if (measure == Measure.COMPLIERS && options.contrast() != Contrast.DIFFERENCE) {
      throw new IllegalArgumentException(
          "The effect on compliers is a difference; the contrast \""
              + options.contrast().name().toLowerCase(Locale.ROOT)
              + "\" is not supported for it.");
    }
    if (measure == Measure.MEAN
        && options.contrast() == Contrast.ODDS_RATIO
        && (trial.smallestOutcome() < 0 || trial.largestOutcome() > 1)) {
      throw new IllegalArgumentException(
          "An odds ratio needs an outcome between 0 and 1, but it runs from "
              + trial.smallestOutcome()
              + " to "
              + trial.largestOutcome()
              + ". Code it 0/1, or use another contrast.");
    }
  }

  private List<Adjustment.Member> averageMembers() {
    return members.values().stream()
        .map(
            same ->
                new Adjustment.Member(
                    same.get(0).learner(),
                    same.stream().mapToDouble(Adjustment.Member::weight).sum() / repeats,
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

  private double varianceRatio(JointMeans means) {
    return ratio(trial.pilot().variance(means), trial.pilot().variance(whole.unadjusted()));
  }

  static double ratio(double adjusted, double plain) {
    return plain == 0 ? 1 : adjusted / plain;
  }
}
