package io.github.crossestimation.tuning;

import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.FoldedRegression;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.products.TrainingSet;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.solvers.PathSettings;
import io.github.crossestimation.solvers.PathWalker;
import java.util.ArrayList;
import java.util.List;

/** Cross-validates the elastic net as cv.glmnet does: each fold on its own grid, interpolated. */
public final class ElasticNetTuner {
  private final FoldedRegression data;
  private final Workers workers;
  private final List<ModelPath> paths = new ArrayList<>();
  public final FullPath full;

  private record Walk(TrainingSet training, PathWalker walker) {}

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

  public ElasticNetTuner(
      FoldedRegression data, Terms terms, PathSettings settings, Workers workers) {

    this.data = data;
    this.workers = workers;
    List<Walk> fits =
        data.forEachTrainingSet(
            workers,
            fold -> {
              TrainingSet training =
                  data.without(
                      fold, terms, settings.standardize(), settings.penaltyFactors(), workers);
              return new Walk(training, new PathWalker(training, settings));
            });
    Walk onAll = fits.get(data.folds());
    full = new FullPath(onAll.training(), onAll.walker());
    for (Walk fit : fits.subList(0, data.folds())) {
      paths.add(new FoldPath(fit.training(), fit.walker(), full.grid()));
    }
    paths.add(full);
  }

  public Tuned tune(TuningRule rule) {
    return new CrossValidator(paths, full.grid(), rule).run(data, workers);
  }
}
