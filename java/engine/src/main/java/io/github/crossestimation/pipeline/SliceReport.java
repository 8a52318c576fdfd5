package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.BlockChecks;
import io.github.crossestimation.checks.EffectChecks;
import io.github.crossestimation.checks.Notes;
import io.github.crossestimation.estimand.Estimand;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.ArmEffects;
import io.github.crossestimation.infer.DeltaMethod;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Switches;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import io.github.crossestimation.scores.Measurements;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers the repeats of the whole trial or of one subgroup, and reports their result. */
final class SliceReport {

  private final TrialDescription trial;
  private final Source source;
  private final int index;
  private final Slice slice;
  private final ArmEffects.Group group;
  private final SliceEffects effects;
  private final Notes notes;
  private final boolean joint;
  private final boolean hasOtherOutcomes;
  private final List<JointMeans> repeats = new ArrayList<>();

  /** Null for a subgroup that is too small. */
  private @Nullable JointMeans unadjusted;

  private @Nullable Layout layout;
  private @Nullable Inestimable refusal;
  private boolean varies;
  private UnaryOperator<JointMeans> correction = UnaryOperator.identity();

  /**
   * By arm: of the degrees of freedom, the share that is left once missing outcomes are counted
   * out.
   */
  private double[] seenShares = {};

  SliceReport(
      Input input,
      String outcome,
      Options options,
      TrialDescription trial,
      Source source,
      int index,
      Notes ofTrial) {
    this.trial = trial;
    this.source = source;
    this.index = index;
    joint = input.isJoint();
    hasOtherOutcomes = input.outcomes().size() > 1;
    slice = trial.slices().get(index);
    group = new ArmEffects.Group(outcome, slice.variable(), slice.label());
    effects = new SliceEffects(options, trial, input.factors(), slice, group);
    notes = slice.isWhole() ? ofTrial : ofTrial.within(slice.label());
    try {
      slice.require();
      if (!slice.remark().isEmpty()) {
        notes.note(slice.remark());
      }
      Measurements data = source.unadjusted(index);
      JointMeans plain = JointMeans.of(data);
      effects.linearized(source.estimand(index), plain); // Throws if one is not defined.
      correction = source.estimand(index).smallSampleCorrection(plain, data.layout());
      JointMeans means = keep(plain);
      unadjusted = means;
      layout = data.layout();
      varies = slice.isWhole() || trial.linearization().variance(means) > 0;
      if (plain.keys().scopesDiffer()) {
        BlockChecks.noteIncompleteBlocks(input.factors(), !slice.isWhole(), notes);
      }
      EffectChecks.noteSmallArms(data.layout(), trial.counts(), trial.weighted(), notes);
      if (trial.modelsMissing()) {
        seenShares =
            IntStream.range(0, slice.units().length)
                .mapToDouble(
                    arm ->
                        Math.min(1, (data.layout().units(arm) - 1.0) / (slice.units()[arm] - 1.0)))
                .toArray();
      }
    } catch (Inestimable e) {
      giveUp(e);
    }
  }

  boolean hasEstimate() {
    return unadjusted != null;
  }

  boolean hasRepeats() {
    return !repeats.isEmpty();
  }

  JointMeans unadjusted() {
    return Objects.requireNonNull(unadjusted);
  }

  /** Each arm's against the control. */
  DeltaMethod unadjustedEffects() {
    return effects.delta(source.estimand(index), unadjusted());
  }

  /**
   * The effects, with gradients that suit a fit's means. Modelled rows can compare arms in blocks
   * where the complete cases do not, and then have other means than they.
   */
  List<Linearized> effectsAmong(JointMeans fitted) {
    boolean scopesDiffer = fitted.keys().scopesDiffer() || unadjusted().keys().scopesDiffer();
    return trial.modelsMissing() && scopesDiffer && fitted != unadjusted
        ? effects.linearized(source.fittedEstimand(index), fitted)
        : effects.linearized(source.estimand(index), unadjusted());
  }

  /** A subgroup whose outcome does not vary would get only the predictions' noise. */
  boolean wantsFits() {
    return unadjusted != null && varies;
  }

  /** Adds one repeat, and returns it as it is kept. */
  JointMeans add(JointMeans means) {
    repeats.add(keep(trial.modelsMissing() ? means.withFewerDf(seenShares) : means));
    return repeats.get(repeats.size() - 1);
  }

  /** The same for a subgroup, which may turn out to be too small. */
  void addIfEstimable(Supplier<JointMeans> means) {
    try {
      add(means.get());
    } catch (Inestimable e) {
      giveUp(e);
      unadjusted = null;
    }
  }

  /** With no repeats added, it is the unadjusted one. */
  JointMeans average() {
    return repeats.isEmpty() ? unadjusted() : JointMeans.average(repeats);
  }

  /** {@code describe} adds what is known of the learner to the gains. */
  SliceResult finish(
      double[] explained,
      Estimate.Settings settings,
      Function<List<Adjustment.Gain>, Adjustment> describe) {
    List<JointMeans> splits = List.of();
    SliceEffects.Found plain = null;
    SliceEffects.Found found = null;
    try {
      if (unadjusted != null && layout != null) {
        List<JointMeans> alone = withShareVariance(List.of(unadjusted));
        List<JointMeans> all = repeats.isEmpty() ? alone : withShareVariance(repeats);
        Estimand fitted = repeats.isEmpty() ? source.estimand(index) : source.fittedEstimand(index);
        plain = effects.find(source.estimand(index), alone.get(0), alone.get(0), layout);
        found =
            repeats.isEmpty()
                ? plain
                : effects.find(fitted, JointMeans.average(all), alone.get(0), layout);
        splits = all;
        fitted.remarks(found.table(), trial.arms()).forEach(notes::note);
        check(found);
      }
    } catch (Inestimable e) {
      giveUp(e);
    }
    if (found == null || plain == null) {
      found = effects.unknown();
      plain = found;
    }
    Estimate estimate =
        new Estimate(
            found.table().rows().stream().map(EffectTable.Row::effect).toList(),
            found.table().covariance(),
            effects.arms(found, plain, explained),
            PlainArrays.toLists(found.armCovariance()),
            describe.apply(effects.gains(found.table(), plain.table())),
            settings,
            slice.isWhole() ? notes.notes() : List.of(),
            slice.isWhole() ? notes.warnings() : List.of());
    return new SliceResult(
        new Findings.Result(group.outcome(), slice.label(), estimate, found.firstStage()),
        new Findings.Events(
            trial.events().isEmpty()
                ? List.of()
                : Arrays.stream(trial.events().get(index)).boxed().toList(),
            trial.proportion() != null && trial.proportion().isShare()),
        found.effects(),
        splits,
        found.covariance(),
        found.gradients(),
        found.armGradients(),
        refusal);
  }

  private List<JointMeans> withShareVariance(List<JointMeans> splits) {
    JointMeans without = splits.get(0);
    JointMeans with = without.withShareVariance();
    if (with == without) {
      return splits;
    }
    double least = 1 + Switches.SHARES_COUNT_IF_ADDING;
    boolean matters =
        effectsAmong(without).stream()
            .anyMatch(
                effect ->
                    DeltaMethod.variance(with, effect)
                        > least * DeltaMethod.variance(without, effect));
    return matters ? splits.stream().map(JointMeans::withShareVariance).toList() : splits;
  }

  private JointMeans keep(JointMeans means) {
    return correction.apply(joint ? means : means.compact());
  }

  private void check(SliceEffects.Found found) {
    if (found.firstStage() != null) {
      found.firstStage().warnings().forEach(notes::warn);
    }
    if (trial.proportion() != null) {
      EffectChecks.noteUnboundedRatios(found.table(), notes);
      EffectChecks.noteRatesOutOfRange(trial.proportion(), found.arms(), trial.arms(), notes);
    }
    if (trial.outcomeVaries()) {
      EffectChecks.warnOfZeroVariance(found.table(), notes);
    } else if (slice.isWhole()) {
      EffectChecks.warnOfConstantOutcome(found.table(), notes);
    }
  }

  /** The analysis goes on without a subgroup, and without one undefined outcome of several. */
  private void giveUp(Inestimable cause) {
    if (slice.isWhole() && !(hasOtherOutcomes && cause.isUndefined())) {
      throw cause;
    }
    refusal = cause;
    notes.note("There is no estimate. " + cause.reason());
  }
}
