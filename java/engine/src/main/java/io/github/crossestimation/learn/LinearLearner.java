package io.github.crossestimation.learn;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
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
    return context
        .oncePerSplit(
            experiment,
            folds,
            List.of(this, experiment.batch()),
            Predictions[].class,
            () -> predictBatch(experiment, folds, context))[experiment.place()];
  }

  private Predictions[] predictBatch(Experiment experiment, Folds folds, Context context) {
    LinearData data = LinearData.crossFitted(experiment, folds, context);
    int count = experiment.batch().size();
    Workers workers = context.workers();
    LinearFit[] fits = new LinearFit[count];
    if (count >= 4 * workers.threads()) {
      // A thread for each fit spares the waits between its steps.
      workers.forEach(count, place -> fits[place] = fit(data.about(place), workers.silent()));
    } else {
      Arrays.setAll(fits, place -> fit(data.about(place), workers.stage(place, count)));
    }
    return LinearPrediction.ofBatch(experiment, List.of(fits), folds, workers);
  }
}
