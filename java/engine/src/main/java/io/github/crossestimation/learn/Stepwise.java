package io.github.crossestimation.learn;

import io.github.crossestimation.products.Terms;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.tuning.StepwiseTuner;

/**
 * Forward selection among the main effects and each arm's deviations, with the number of terms
 * chosen by cross-validation. Immutable.
 */
public final class Stepwise implements LinearLearner {
  private final int mostTerms;

  private Stepwise(int mostTerms) {
    this.mostTerms = mostTerms;
  }

  /** Up to 100 terms, and never more than a third as many as there are rows. */
  public static Stepwise withDefaults() {
    return new Stepwise(100);
  }

  /**
   * The limit on the number of terms, within which cross-validation chooses.
   *
   * @throws IllegalArgumentException if the limit is less than 1
   */
  public Stepwise withMaxTerms(int value) {
    return new Stepwise(Require.atLeast("max.terms", value, 1));
  }

  @Override
  public String name() {
    return "stepwise";
  }

  @Internal
  @Override
  public LinearFit fit(LinearData data, Workers workers) {
    LinearFit fit = new LinearFit(data);
    Terms terms = data.ofOutcome(Terms.joint(data.arms.size()));
    fit.set(
        terms, StepwiseTuner.tune(data.regression(), terms, mostTerms, workers), name(), "terms");
    return fit;
  }
}
