package io.github.crossestimation.pipeline;

import io.github.crossestimation.infer.Adjustment;
import io.github.crossestimation.infer.Inference;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.JointMeans;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The first stage: one outcome in every slice, before any adjustment.
 *
 * @param slices those that have an estimate, by their indices
 * @param refusals why each of the others has none
 * @param balance the differences between the arms in the covariates that vary
 */
record Baseline(
    Analysis analysis,
    Map<Integer, Unadjusted> slices,
    Map<Integer, Inestimable> refusals,
    List<Adjustment.Balance> balance) {
  static Baseline of(Analysis analysis, Source source) {
    TrialDescription trial = analysis.trial();
    trial.requireContrast(analysis.options().contrast());
    Map<Integer, Unadjusted> slices = new TreeMap<>();
    Map<Integer, Inestimable> refusals = new HashMap<>();
    for (int slice = 0; slice < trial.slices().size(); slice++) {
      try {
        slices.put(slice, Unadjusted.of(analysis, source, slice));
      } catch (Inestimable cause) {
        refusals.put(slice, analysis.giveUp(slice, cause));
      }
    }
    long rows = Arrays.stream(analysis.slice(Slice.WHOLE).rows()).sum();
    return new Baseline(analysis, slices, refusals, trial.balance().differences(rows));
  }

  Unadjusted of(int slice) {
    return Objects.requireNonNull(slices.get(slice));
  }

  /** Whether the whole trial has an estimate, which a fit could change. */
  boolean isAdjustable() {
    return slices.containsKey(Slice.WHOLE)
        && (analysis.trial().outcomeVaries() || analysis.trial().hasDelta());
  }

  /** The slices worth a fit. A subgroup whose outcome does not vary would get only its noise. */
  List<Integer> adjustableSlices() {
    return slices.keySet().stream()
        .filter(
            slice ->
                slice == Slice.WHOLE
                    || analysis.trial().hasDelta()
                    || variance(of(slice).means()) > 0)
        .toList();
  }

  /** The variance that learners try to lessen. */
  double variance(JointMeans means) {
    return analysis.trial().linearization().variance(means);
  }

  /** The variance that learners try to lessen, in the whole trial and over its unadjusted value. */
  double varianceRatio(JointMeans means) {
    return Inference.varianceRatio(variance(means), variance(of(Slice.WHOLE).means()));
  }
}
