package io.github.crossestimation.learn;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import java.util.Set;

/** Predicts 0 everywhere. */
record NoAdjustment() implements Learner {
  @Override
  public String name() {
    return "none";
  }

  @Override
  public boolean usesFolds() {
    return false;
  }

  @Override
  public Set<Trait> traits() {
    return Set.of(Trait.NO_ADJUSTMENT);
  }

  @Override
  public Predictions predict(Experiment experiment, Folds folds, Context context) {
    return Predictions.zero(experiment);
  }
}
