package io.github.crossestimation.learn;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Workers;
import java.util.Set;

/** A learner that needs only moments, and so also works on summaries and without cross-fitting. */
@Internal
public interface LinearLearner extends Learner {
  /** Fits without each fold, and on all of them. */
  LinearFit fit(LinearData data, Workers workers);

  @Override
  default Set<Trait> traits() {
    return Set.of(Trait.CHEAP);
  }

  @Override
  default LinearLearner linearForm() {
    return this;
  }

  @Override
  default Predictions predict(Experiment experiment, Folds folds, Context context) {
    Workers workers = context.workers();
    return fit(LinearData.crossFitted(experiment, folds, context), workers)
        .heldOut(experiment, folds, workers);
  }
}
