package io.github.crossestimation.pipeline;

import io.github.crossestimation.checks.BlockChecks;
import io.github.crossestimation.checks.EffectChecks;
import io.github.crossestimation.estimand.Estimand;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import io.github.crossestimation.trial.Notes;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One slice's joint means before any adjustment, and what its fits' means need from them.
 *
 * @param correction widens any of the slice's means where the delta method alone gives too little
 * @param seenShares by arm, the share of the degrees of freedom that is left once missing outcomes
 *     are counted out; null unless those are modelled
 */
record Unadjusted(
    JointMeans means,
    Estimand estimand,
    Layout layout,
    UnaryOperator<JointMeans> correction,
    double @Nullable [] seenShares) {
  /** Throws {@link Inestimable} if the slice is too small, or an effect in it is not defined. */
  static Unadjusted of(Analysis analysis, Source source, int index) {
    Slice slice = analysis.slice(index);
    Notes notes = analysis.notesOf(index);
    slice.require();
    if (!slice.remark().isEmpty()) {
      notes.note(slice.remark());
    }
    Observed data = source.unadjusted(index);
    Layout layout = data.measurements().layout();
    JointMeans plain = JointMeans.of(data.measurements());
    analysis.effectsOf(index).linearized(data.estimand(), plain); // Throws if one is not defined.
    if (plain.keys().scopesDiffer()) {
      BlockChecks.noteIncompleteBlocks(analysis.input().factors(), !slice.isWhole(), notes);
    }
    TrialDescription trial = analysis.trial();
    EffectChecks.noteSmallArms(layout, trial.counts(), trial.weighted(), notes);
    UnaryOperator<JointMeans> widen = data.estimand().smallSampleCorrection(plain, layout);
    // Only a joint covariance and the influence values need each unit's deviations.
    boolean joint = analysis.input().isJoint() || analysis.options().keepsRows();
    UnaryOperator<JointMeans> correction = means -> widen.apply(joint ? means : means.compact());
    return new Unadjusted(
        correction.apply(plain),
        data.estimand(),
        layout,
        correction,
        trial.modelsMissing() ? seenShares(layout, slice) : null);
  }

  private static double[] seenShares(Layout seen, Slice all) {
    return IntStream.range(0, all.units().length)
        .mapToDouble(arm -> Math.min(1, (seen.units(arm) - 1.0) / (all.units()[arm] - 1.0)))
        .toArray();
  }

  /** A fit's means in this slice, as they are kept for its result. */
  JointMeans corrected(JointMeans fitted) {
    return correction.apply(seenShares == null ? fitted : fitted.withFewerDf(seenShares));
  }

  /**
   * The effects, with gradients that suit a fit's means. Modelled rows can compare arms in blocks
   * where the complete cases do not, and then have other means than they.
   */
  List<Linearized> effectsAmong(JointMeans fitted, Estimand ofFit, SliceEffects effects) {
    boolean scopesDiffer = fitted.keys().scopesDiffer() || means.keys().scopesDiffer();
    return seenShares != null && scopesDiffer
        ? effects.linearized(ofFit, fitted)
        : effects.linearized(estimand, means);
  }
}
