package io.github.crossestimation.pipeline;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Measure;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.FirstStage;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.Layout;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Words what is amiss with the whole trial's effects or a subgroup's. */
final class SliceNotes {
  /** With no more degrees of freedom than this in an arm, no interval always holds its level. */
  private static final int TOO_LITTLE_FREEDOM = 4;

  private final Trial trial;
  private final Slice slice;
  private final Notes notes;

  SliceNotes(Trial trial, Slice slice, Notes notes) {
    this.trial = trial;
    this.slice = slice;
    this.notes = notes;
  }

  void check(EffectTable effects, @Nullable FirstStage stage) {
    if (stage != null && stage.isWeak()) {
      say(
          notes.warnings,
          "The first stage is weak: assignment moves take-up by "
              + Labels.number(stage.onTakeUp().estimate())
              + ", with a standard error of "
              + Labels.number(stage.onTakeUp().standardError())
              + ". The interval and the test allow for that, but the estimate and its standard"
              + " error say little.");
    }
    if (!trial.outcomeVaries() && trial.pilot().measure() != Measure.RATIO) {
      notes.warnings.add(
          effects.isScored(0)
              ? "The outcome is constant. Its interval takes it to be binary, with 0 or 1 in every"
                  + " row."
              : Notes.CONSTANT_OUTCOME);
      return;
    }
    for (int k = 0; k < effects.rows().size(); k++) {
      Effect effect = effects.rows().get(k).effect();
      // Arms that both have no events are nothing odd, and the score method has a test for them.
      if (effect.standardError() == 0 && !(effects.isScored(k) && effect.estimate() == 0)) {
        say(
            notes.warnings,
            "The outcome does not vary within the arms compared, or is predicted exactly, so the"
                + " variance is 0"
                + (effects.isScored(k) ? "." : " and there is no test."));
      }
    }
  }

  void checkArms(Layout layout) {
    List<String> thin =
        IntStream.range(0, trial.arms().size())
            .filter(
                arm ->
                    (trial.weighted() ? layout.freedom(arm) : layout.spareUnits(arm))
                        <= TOO_LITTLE_FREEDOM)
            .mapToObj(trial.arms()::get)
            .toList();
    if (!thin.isEmpty()) {
      say(
          notes.notes,
          Labels.armsHave(thin)
              + " too few "
              + trial.unitName()
              + (trial.weighted() ? "s of much weight" : "s")
              + " to estimate a variance well, so the interval may be too short.");
    }
  }

  /** The analysis goes on without a subgroup, but not without the whole trial. */
  void giveUp(Inestimable cause) {
    if (slice.isWhole()) {
      throw cause;
    }
    notes.within(slice, "There is no estimate. " + cause.reason());
  }

  private void say(Set<String> ofWhole, String sentence) {
    if (slice.isWhole()) {
      ofWhole.add(sentence);
    } else {
      notes.within(slice, sentence);
    }
  }
}
