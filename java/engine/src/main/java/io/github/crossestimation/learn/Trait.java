package io.github.crossestimation.learn;

import io.github.crossestimation.run.Internal;

/** What a learner declares of itself, so that no analysis has to ask for its type. */
@Internal
public enum Trait {
  /** It is the default, so the user did not ask for any adjustment. */
  DEFAULT,
  /** It predicts nothing. */
  NO_ADJUSTMENT,

  /** It takes nothing from the trial's outcomes, so there is nothing to cross-fit. */
  FITTED_ELSEWHERE,

  /** It is one regression on all the rows, with a variance of its own. */
  ONE_REGRESSION,

  /** It has nothing to tune, so only cross-fitting needs folds. */
  UNTUNED,

  /** It cannot hold back on the two or three rows that a fold would leave of a tiny arm. */
  UNSHRUNK,

  /** It can predict only a binary outcome, and so no combination of two outcomes. */
  BINARY,

  /** Its weights minimize the estimated variance, which few clusters then make too small. */
  MINIMIZES_VARIANCE,
  /** Its cost is known and modest, so it may be repeated over several splits unasked. */
  CHEAP
}
