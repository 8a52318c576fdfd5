package io.github.crossestimation.checks;

import io.github.crossestimation.data.CellCounts;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.infer.Proportion;
import io.github.crossestimation.scores.Layout;
import io.github.crossestimation.trial.Notes;
import java.util.List;
import java.util.stream.IntStream;

/** Tells of effects whose variance is 0, or is too poorly known. */
public final class EffectChecks {
  /** With no more degrees of freedom than this in an arm, no interval always holds its level. */
  private static final int TOO_FEW_DF = 4;

  private EffectChecks() {}

  public static void warnOfConstantOutcome(EffectTable effects, Notes notes) {
    notes.warn(
        effects.isScored(0)
            ? "The outcome is constant. Its interval takes it to be binary, with 0 or 1 in every"
                + " row."
            : Double.isNaN(effects.rows().get(0).effect().pValue())
                ? Notes.CONSTANT_OUTCOME
                : "The outcome is constant, so every quantile is the same.");
  }

  public static void warnOfZeroVariance(EffectTable effects, Notes notes) {
    for (int k = 0; k < effects.rows().size(); k++) {
      Effect effect = effects.rows().get(k).effect();
      // Arms that both have no events are nothing odd, nor is a quantile in the midst of ties.
      boolean expected =
          effects.isScored(k) ? effect.statistic() == 0 : !Double.isNaN(effect.pValue());
      if (effect.standardError() == 0 && !expected) {
        notes.warn(
            "The outcome does not vary within the arms compared, or is predicted exactly, so the"
                + " variance is 0"
                + (effects.isScored(k) ? "." : " and there is no test."));
      }
    }
  }

  public static void noteUnboundedRatios(EffectTable effects, Notes notes) {
    for (int k = 0; k < effects.rows().size(); k++) {
      if (effects.isScored(k) && Double.isNaN(effects.rows().get(k).effect().standardError())) {
        notes.note(
            "An arm has no events, or nothing else, so a ratio is 0, infinite or undefined, and has"
                + " no standard error. Its interval and its test hold.");
      }
    }
  }

  public static void noteRatesOutOfRange(
      Proportion proportion, List<Linearized> rates, List<String> arms, Notes notes) {
    for (int arm = 0; arm < rates.size(); arm++) {
      if (proportion.excludes(rates.get(arm).value())) {
        notes.note(
            "Adjustment took the rate of arm \""
                + arms.get(arm)
                + "\" outside its range, to "
                + Labels.number(rates.get(arm).value())
                + ", as it can where events or non-events are few. A difference keeps that value,"
                + " since bounding it would add bias.");
      }
    }
  }

  public static void noteSmallArms(
      Layout layout, CellCounts counts, boolean weighted, Notes notes) {
    List<String> small =
        IntStream.range(0, counts.arms().size())
            .filter(arm -> (weighted ? layout.df(arm) : layout.spareUnits(arm)) <= TOO_FEW_DF)
            .mapToObj(counts.arms()::get)
            .toList();
    if (!small.isEmpty()) {
      notes.note(
          Labels.armsHave(small)
              + " too few "
              + counts.unitName()
              + (weighted ? "s of much weight" : "s")
              + " to estimate a variance well, so the interval may be too short."
              + Notes.HOW_TO_CHECK);
    }
  }
}
