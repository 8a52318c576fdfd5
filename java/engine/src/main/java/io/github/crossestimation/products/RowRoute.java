package io.github.crossestimation.products;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;

/**
 * The route for far more columns than rows, or sparse ones: keeps the rows, and no full Gram
 * matrix.
 */
final class RowRoute extends FoldedRegression {
  /** Few enough to be still in cache when the next arm's rows are read. */
  private static final int COLUMNS_PER_TASK = 96;

  /** Each fold adds this share to the cost of a pass over dense columns. */
  private static final double SHARED_PASS = 0.12;

  private final SortedColumns sorted;

  RowRoute(SortedColumns sorted, int covariates) {
    super(sorted.statistics, covariates, sorted.centring);
    this.sorted = sorted;
  }

  @Override
  public double stepCost() {
    return (double) covariates() * sorted.parts.rows();
  }

  @Override
  public boolean sharesPasses() {
    return sorted.columnWork >= sorted.parts.rows();
  }

  /**
   * Gives the training sets fresh anchors in one matrix product. A pass over the columns is bound
   * by memory, so one for all the folds costs little more than one for any of them.
   */
  @Override
  public void shareWork(List<TrainingSet> all, Workers workers) {
    if (!sharesPasses()) {
      return;
    }
    List<RowTrainingSet> sets =
        all.stream().map(RowTrainingSet.class::cast).filter(set -> set.unanchored != null).toList();
    double worth = sets.stream().mapToDouble(RowTrainingSet::worthOfAnchor).sum();
    if (worth < 1 + SHARED_PASS * sets.size()) {
      return;
    }
    double[][] residuals = sets.stream().map(set -> set.unanchored).toArray(double[][]::new);
    Terms terms = sets.get(0).scaling.terms;
    double[][] gradients = new double[sets.size()][];
    Arrays.setAll(gradients, t -> sets.get(t).newAnchor(residuals[t]));
    workers.forRanges(
        covariates(),
        COLUMNS_PER_TASK,
        (from, to) -> {
          int[] columns = PlainArrays.range(from, to);
          for (int arm = 0; arm < terms.arms(); arm++) {
            if (terms.covers(arm)) {
              double[][] dots = sorted.dots(columns, residuals, arm, sets.get(0).workers);
              for (int t = 0; t < dots.length; t++) {
                sets.get(t).scaling.addByFeature(gradients[t], dots[t], arm, from, to, 1);
              }
            }
          }
        });
  }

  @Override
  TrainingSet trainingSet(Scaling scaling, Workers workers) {
    return new RowTrainingSet(scaling, new RowProducts(sorted, scaling, workers), workers);
  }
}
