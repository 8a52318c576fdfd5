package io.github.crossestimation.lasso;

import io.github.crossestimation.run.Workers;

/** For far more columns than rows, or sparse ones: keeps the rows, and no full Gram matrix. */
final class RowRoute extends FoldedRegression {
  private final SortedColumns sorted;

  RowRoute(SortedColumns sorted) {
    super(sorted.statistics, sorted.centring);
    this.sorted = sorted;
  }

  @Override
  double stepCost() {
    return (double) covariates() * sorted.parts.rows();
  }

  @Override
  TrainingSet trainingSet(Scaling scaling, Workers workers) {
    return new RowTrainingSet(scaling, new RowProducts(sorted, scaling, workers), workers);
  }
}
