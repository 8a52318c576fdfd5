package io.github.crossestimation.pipeline;

import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.trial.Notes;

/** One outcome's analysis as it is asked for, with the notes that its stages add to. */
record Analysis(Input input, String outcome, Options options, TrialDescription trial, Notes notes) {
  Slice slice(int index) {
    return trial.slices().get(index);
  }

  /** The notes of one slice, which name it if it is a subgroup. */
  Notes notesOf(int index) {
    return index == Slice.WHOLE ? notes : notes.within(slice(index).label());
  }

  SliceEffects effectsOf(int index) {
    return new SliceEffects(this, slice(index));
  }

  /** The analysis goes on without a subgroup, and without one undefined outcome of several. */
  Inestimable giveUp(int index, Inestimable cause) {
    if (index == Slice.WHOLE && !(input.outcomes().size() > 1 && cause.isUndefined())) {
      throw cause;
    }
    notesOf(index).note("There is no estimate. " + cause.reason());
    return cause;
  }
}
