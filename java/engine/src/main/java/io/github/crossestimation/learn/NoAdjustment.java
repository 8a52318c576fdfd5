package io.github.crossestimation.learn;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;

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
  public Predictions predict(Experiment experiment, Folds folds, Context context) {
    return Predictions.zero(experiment);
  }
}
