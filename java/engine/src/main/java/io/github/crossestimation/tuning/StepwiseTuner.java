package io.github.crossestimation.tuning;

import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.FoldedRegression;
import io.github.crossestimation.products.Scaling;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.products.TrainingSet;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.solvers.ForwardSelection;
import java.util.Arrays;
import java.util.List;

/** Chooses the number of features in forward selection by one round of cross-validation. */
public final class StepwiseTuner {
  private StepwiseTuner() {}

  private record Path(TrainingSet training, ForwardSelection selection) implements ModelPath {
    @Override
    public Coefficients at(int step) {
      if (step > 0) {
        selection.addBest();
      }
      return selection.coefficients();
    }
  }

  public static Tuned tune(FoldedRegression data, Terms terms, int mostFeatures, Workers workers) {
    List<ModelPath> paths =
        data.forEachTrainingSet(
            workers,
            fold -> {
              TrainingSet training = data.without(fold, terms, true, null, workers);
              return new Path(training, new ForwardSelection(training));
            });
    Scaling all = paths.get(data.folds()).training().scaling;
    double[] sizes =
        new double[1 + (int) Math.min(Math.min(mostFeatures, all.features), all.rows / 3)];
    Arrays.setAll(sizes, size -> size);
    return new CrossValidator(paths, sizes, new TuningRule(false, true, false)).run(data, workers);
  }
}
