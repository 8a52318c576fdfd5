package io.github.crossestimation.learn;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import java.util.Arrays;
import java.util.Set;

/**
 * Predictions of a model that was fitted and evaluated elsewhere.
 *
 * @param values every row's prediction for the first arm, then for the second, and so on
 * @param slopesSpent how many of its slopes were fitted to this same trial
 */
@Internal
public record GivenPredictions(double[] values, double slopesSpent) implements Learner {
  @Override
  public String name() {
    return "fixed";
  }

  @Override
  public boolean usesFolds() {
    return false;
  }

  @Override
  public Set<Trait> traits() {
    return Set.of(Trait.FITTED_ELSEWHERE);
  }

  @Override
  public Predictions predict(Experiment experiment, Folds folds, Context context) {
    int[] rows = experiment.design().indicesInTrial().rows();
    int allRows = values.length / experiment.arms().size();
    double[][] byArm = new double[experiment.arms().size()][];
    Arrays.setAll(
        byArm,
        arm ->
            Descriptives.centred(
                PlainArrays.pick(
                    Arrays.copyOfRange(values, arm * allRows, (arm + 1) * allRows), rows)));
    return new Predictions(byArm, false, Diagnostics.NONE).withSlopesSpent(slopesSpent);
  }
}
