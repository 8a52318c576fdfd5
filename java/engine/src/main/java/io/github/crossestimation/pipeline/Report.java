package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.Notes;
import io.github.crossestimation.checks.Overfit;
import io.github.crossestimation.checks.ShiftCheck;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Inference;
import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.InfluentialRow;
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
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers what an outcome's analysis finds, repeat by repeat, and writes it up. */
final class Report {

  private final Options options;
  private final TrialDescription trial;
  private final Notes notes;
  private final List<SliceReport> slices = new ArrayList<>();
  private final SliceReport whole;

  /** Null for an outcome whose effect is not defined. */
  private final @Nullable ShiftCheck shiftCheck;

  private final List<Adjustment.Balance> balance;

  private final double[] explained;
  private final double[] importance;

  /** By its place, each member's figures in the repeats that it took part in. */
  private final Map<Integer, List<Adjustment.Member>> members = new TreeMap<>();

  /** From the repeat with the most variance. */
  private InfluentialRow influentialRow = InfluentialRow.NONE;

  private double mostVariance;
  private int repeats;
  private List<TuningCurve> tuning = List.of();

  Report(
      Input input,
      String outcome,
      Options options,
      TrialDescription trial,
      Source source,
      Notes notes) {
    this.options = options;
    this.trial = trial;
    this.notes = notes;
    trial.metric().requireContrast(options.contrast(), trial.range());
    for (int slice = 0; slice < trial.slices().size(); slice++) {
      slices.add(new SliceReport(input, outcome, options, trial, source, slice, notes));
    }
    whole = slices.get(Slice.WHOLE);
    shiftCheck =
        whole.hasEstimate()
            ? new ShiftCheck(trial.balance(), whole.unadjustedEffects(), input.outcomes().size())
            : null;
    explained = new double[trial.arms().size()];
    importance = new double[trial.balance().covariates().size()];
    balance =
        trial.balance().differences(Arrays.stream(trial.slices().get(Slice.WHOLE).rows()).sum());
  }

  /** Whether there is anything for a learner to do; says why not. */
  boolean canAdjust(Learner learner) {
    if ((learner.traits().contains(Trait.NO_ADJUSTMENT) && !trial.modelsMissing())
        || !trial.outcomeVaries()
        || !whole.hasEstimate()) {
      return false;
    }
    if (balance.isEmpty() && !trial.balance().covariates().isEmpty()) {
      notes.note("No covariate varies within an arm, so this is the unadjusted estimate.");
    }
    return !balance.isEmpty();
  }

  /** Adds one repeat, given the whole trial's measurements and the means in each slice. */
  void add(Fit fit, Measurements fitted, IntFunction<JointMeans> means) {
    JointMeans found = means.apply(Slice.WHOLE);
    Objects.requireNonNull(shiftCheck).add(fitted, whole.effectsAmong(found));
    Diagnostics diagnostics = fit.diagnostics();
    if (repeats++ == 0) {
      tuning = diagnostics.curves();
    }
    double variance = trial.linearization().variance(whole.add(found));
    if (variance > mostVariance) {
      mostVariance = variance;
      influentialRow = fit.influentialRow();
    }
    addToSubgroups(means);
    Vectors.add(explained, 1, fit.in(Strata.NONE).explained(), 0, explained.length);
    Vectors.add(importance, 1, diagnostics.importanceShares(), 0, diagnostics.importance().length);
    diagnostics.notes().forEach(notes::note);
    diagnostics.warnings().forEach(notes::warn);
    for (int m = 0; m < fit.members().size(); m++) {
      Diagnostics.Member member = diagnostics.members().get(m);
      JointMeans alone = JointMeans.of(fit.members().get(m).in(Strata.BLOCKS));
      members
          .computeIfAbsent(member.place(), key -> new ArrayList<>())
          .add(new Adjustment.Member(member.name(), member.weight(), varianceRatio(alone)));
    }
  }

  /**
   * In place of any repeat: means that no learner adjusted, but that are not the unadjusted ones.
   */
  void addUnlearnt(IntFunction<JointMeans> means) {
    if (whole.hasEstimate() && trial.outcomeVaries()) {
      whole.add(means.apply(Slice.WHOLE));
      addToSubgroups(means);
    }
  }

  private void addToSubgroups(IntFunction<JointMeans> means) {
    for (int slice = Slice.WHOLE + 1; slice < slices.size(); slice++) {
      int own = slice;
      if (slices.get(own).wantsFits()) {
        slices.get(own).addIfEstimable(() -> means.apply(own));
      }
    }
  }

  /** With no repeats added, the estimate is the unadjusted one. */
  List<SliceResult> finish(Learner learner, int folds, String kernel) {
    if (trial.modelsMissing()
        && !whole.hasRepeats()
        && trial.outcomeVaries()
        && whole.hasEstimate()) {
      notes.warn(
          "The missing outcomes could not be modelled, so this is the estimate from the complete"
              + " cases.");
    }
    if (learner.linearForm() == learner && !trial.modelsMissing()) {
      Overfit.warnings(
              varianceRatio(whole.average()),
              Arrays.stream(trial.slices().get(Slice.WHOLE).units()).min().orElseThrow(),
              influentialRow)
          .forEach(notes::warn);
    }
    List<Adjustment.Shift> shifts =
        shiftCheck == null ? List.of() : shiftCheck.finish(importance, notes);
    int count = Math.max(1, repeats);
    Estimate.Settings settings =
        new Estimate.Settings(
            learner.name(),
            trial.counts().name(),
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
              settings,
              gains ->
                  new Adjustment(gains, List.of(), List.of(), List.of(), List.of(), List.of())));
    }
    Vectors.scale(explained, 1.0 / count);
    Function<List<Adjustment.Gain>, Adjustment> adjustment =
        gains ->
            new Adjustment(
                gains, averageMembers(), rankedImportance(), List.copyOf(tuning), balance, shifts);
    results.add(Slice.WHOLE, whole.finish(explained, settings, adjustment));
    return results;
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
        .mapToObj(
            j ->
                new Adjustment.Importance(
                    trial.balance().covariates().get(j), importance[j] / total))
        .sorted(Comparator.comparingDouble(Adjustment.Importance::share).reversed())
        .toList();
  }

  private double varianceRatio(JointMeans means) {
    return Inference.varianceRatio(
        trial.linearization().variance(means), trial.linearization().variance(whole.unadjusted()));
  }
}
