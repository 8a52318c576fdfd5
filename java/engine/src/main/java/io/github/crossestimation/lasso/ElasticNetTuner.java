package io.github.crossestimation.lasso;

import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.List;

/** Cross-validates the elastic net as cv.glmnet does: each fold on its own grid, interpolated. */
final class ElasticNetTuner {
  private final FoldedRegression data;
  private final Workers workers;
  private final List<ModelPath> paths = new ArrayList<>();
  final FullPath full;

  private record Fit(TrainingSet training, PathWalker walker) {}

  private record FoldPath(TrainingSet training, PathWalker walker, double[] grid)
      implements ModelPath {
    @Override
    public Coefficients at(int step) {
      return walker.interpolate(grid[step]);
    }

    @Override
    public boolean hasEnded() {
      return walker.hasEnded();
    }

    @Override
    public boolean converged() {
      return walker.converged();
    }
  }

  ElasticNetTuner(FoldedRegression data, Terms terms, PathSettings settings, Workers workers) {

    this.data = data;
    this.workers = workers;
    List<Fit> fits =
        CrossValidator.forEachTrainingSet(
            data,
            workers,
            fold -> {
              TrainingSet training =
                  data.without(
                      fold, terms, settings.standardize(), settings.penaltyFactors(), workers);
              return new Fit(training, new PathWalker(training, settings));
            });
    Fit onAll = fits.get(data.folds());
    full = new FullPath(onAll.training(), onAll.walker());
    for (Fit fit : fits.subList(0, data.folds())) {
      paths.add(new FoldPath(fit.training(), fit.walker(), full.grid()));
    }
    paths.add(full);
  }

  Tuned tune(LambdaChoice choice, boolean stopEarly, boolean byRow) {
    return new CrossValidator(paths, full.grid(), choice, byRow).run(data, stopEarly, workers);
  }
}
