package io.github.crossestimation.learn.auto;

import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.learn.LinearFit;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.learn.Ridge;
import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.FoldedRegression;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.products.TrainingSet;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.solvers.AveragedRidge;

/** Ridge regression that averages over its penalty, and so needs no tuning. */
enum Averaged implements LinearLearner {
  /** The same slopes in every arm. */
  SHARED_RIDGE,
  /** Shared slopes and each arm's deviation from them, as in {@link Ridge#joint()}. */
  JOINT_RIDGE;

  @Override
  public LinearFit fit(LinearData data, Workers workers) {
    LinearFit fit = new LinearFit(data);
    FoldedRegression regression = data.regression();
    int arms = data.arms.size();
    Terms terms = data.ofOutcome(this == JOINT_RIDGE ? Terms.joint(arms) : Terms.shared(arms));
    double[] factors = terms.penaltyFactors(regression.covariates(), Ridge.DEVIATION_PENALTY);
    Coefficients[] solutions = new Coefficients[fit.folds()];
    workers
        .forWork(
            50.0 * (regression.stepCost() + 100.0 * regression.covariates()) * solutions.length)
        .forEach(
            solutions.length,
            fold -> {
              TrainingSet training = regression.without(fold, terms, true, null, workers);
              solutions[fold] =
                  AveragedRidge.solve(training, data.df(training.scaling.rows), factors);
            });
    for (int fold = 0; fold < solutions.length; fold++) {
      fit.set(fold, terms, solutions[fold]);
    }
    return fit;
  }
}
