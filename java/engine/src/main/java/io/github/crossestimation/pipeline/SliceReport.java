package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.EffectChecks;
import io.github.crossestimation.estimand.Estimand;
import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.DeltaMethod;
import io.github.crossestimation.infer.DeltaResponse;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.FirstStage;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.run.Switches;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.trial.Notes;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The effects of one outcome in the whole trial or in one subgroup, adjusted and not.
 *
 * @param splits the joint means of each repeat; empty if there is no estimate
 * @param refusal why there is none
 */
record SliceReport(
    Analysis analysis,
    int index,
    SliceEffects.Found found,
    SliceEffects.Found plain,
    List<JointMeans> splits,
    @Nullable Inestimable refusal) {
  static SliceReport of(Baseline baseline, Repeats repeats, int index) {
    Analysis analysis = baseline.analysis();
    Inestimable refusal = baseline.refusals().getOrDefault(index, repeats.refusal(index));
    try {
      if (refusal == null) {
        return estimate(analysis, index, baseline.of(index), repeats.of(index));
      }
    } catch (Inestimable cause) {
      refusal = analysis.giveUp(index, cause);
    }
    SliceEffects.Found unknown = analysis.effectsOf(index).unknown();
    return new SliceReport(analysis, index, unknown, unknown, List.of(), refusal);
  }

  /** With no repeats, the estimate is the unadjusted one. */
  private static SliceReport estimate(
      Analysis analysis, int index, Unadjusted unadjusted, List<Repeat.Means> repeats) {
    SliceEffects effects = analysis.effectsOf(index);
    List<JointMeans> splits =
        withShareVariance(
            List.of(unadjusted.means()), means -> effects.linearized(unadjusted.estimand(), means));
    JointMeans alone = splits.get(0);
    SliceEffects.Found plain =
        effects.find(unadjusted.estimand(), alone, alone, unadjusted.layout());
    SliceEffects.Found found = plain;
    Estimand estimand = repeats.isEmpty() ? unadjusted.estimand() : repeats.get(0).estimand();
    if (!repeats.isEmpty()) {
      splits =
          withShareVariance(
              repeats.stream().map(Repeat.Means::joint).toList(),
              means -> unadjusted.effectsAmong(means, estimand, effects));
      found = effects.find(estimand, JointMeans.average(splits), alone, unadjusted.layout());
      found = found.with(responses(analysis, repeats, splits.get(0) != repeats.get(0).joint()));
    }
    Notes notes = analysis.notesOf(index);
    estimand.remarks(found.table(), analysis.trial().arms()).forEach(notes::note);
    check(found, analysis.trial(), index == Slice.WHOLE, notes);
    return new SliceReport(analysis, index, found, plain, splits, null);
  }

  /** How each arm's effect would follow a shift of the missing outcomes; empty if it cannot. */
  private static List<DeltaResponse> responses(
      Analysis analysis, List<Repeat.Means> repeats, boolean withShares) {
    MissingRows missing = analysis.trial().missing();
    List<JointMeans> splits =
        repeats.stream()
            .map(Repeat.Means::besideMissing)
            .filter(Objects::nonNull)
            .map(means -> withShares ? means.withShareVariance() : means)
            .toList();
    return missing == null || splits.isEmpty()
        ? List.of()
        : DeltaResponse.of(JointMeans.average(splits), missing::deltaOf);
  }

  /** The variance of the blocks' shares is added where it would show in some effect. */
  private static List<JointMeans> withShareVariance(
      List<JointMeans> splits, Function<JointMeans, List<Linearized>> effects) {
    JointMeans without = splits.get(0);
    JointMeans with = without.withShareVariance();
    double least = 1 + Switches.SHARES_COUNT_IF_ADDING;
    boolean matters =
        with != without
            && effects.apply(without).stream()
                .anyMatch(
                    effect ->
                        DeltaMethod.variance(with, effect)
                            > least * DeltaMethod.variance(without, effect));
    return matters ? splits.stream().map(JointMeans::withShareVariance).toList() : splits;
  }

  private static void check(
      SliceEffects.Found found, TrialDescription trial, boolean isWhole, Notes notes) {
    FirstStage firstStage = found.effects().pivots().firstStage();
    if (firstStage != null) {
      firstStage.warnings().forEach(notes::warn);
    }
    if (trial.proportion() != null) {
      EffectChecks.noteUnboundedRatios(found.table(), notes);
      EffectChecks.noteRatesOutOfRange(trial.proportion(), found.arms(), trial.arms(), notes);
    }
    if (trial.outcomeVaries()) {
      EffectChecks.warnOfZeroVariance(found.table(), notes);
    } else if (isWhole) {
      EffectChecks.warnOfConstantOutcome(found.table(), notes);
    }
  }

  /** {@code describe} adds what is known of the learner to the gains. */
  SliceResult write(
      double[] explained,
      Estimate.Settings settings,
      Function<List<Adjustment.Gain>, Adjustment> describe) {
    SliceEffects effects = analysis.effectsOf(index);
    TrialDescription trial = analysis.trial();
    Notes told = index == Slice.WHOLE ? analysis.notes() : new Notes();
    Estimate estimate =
        new Estimate(
            found.table().rows().stream().map(EffectTable.Row::effect).toList(),
            found.table().covariance(),
            effects.arms(found, plain, explained),
            PlainArrays.toLists(found.armCovariance()),
            describe.apply(effects.gains(found.table(), plain.table())),
            settings,
            told.notes(),
            told.warnings());
    return new SliceResult(
        new Findings.Result(
            analysis.outcome(),
            analysis.slice(index).label(),
            estimate,
            found.effects().pivots().firstStage()),
        new Findings.Facts(
            trial.events().isEmpty()
                ? List.of()
                : Arrays.stream(trial.events().get(index)).boxed().toList(),
            trial.proportion() != null && trial.proportion().isShare(),
            trial.curve() == null
                ? List.of()
                : Arrays.stream(trial.curve().atRisk().get(index)).boxed().toList(),
            trial.curve() == null ? trial.metric().kind().definition() : "",
            trial.weighted()),
        found.effects(),
        splits,
        found.covariance(),
        found.gradients(),
        found.armGradients(),
        refusal);
  }
}
