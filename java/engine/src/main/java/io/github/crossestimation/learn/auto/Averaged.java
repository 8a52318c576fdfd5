package io.github.crossestimation.learn.auto;

import io.github.crossestimation.learn.LinearData;
import io.github.crossestimation.learn.LinearFit;
import io.github.crossestimation.learn.LinearLearner;
import io.github.crossestimation.linear.products.Coefficients;
import io.github.crossestimation.linear.products.FoldedRegression;
import io.github.crossestimation.linear.products.Terms;
import io.github.crossestimation.linear.products.TrainingSet;
import io.github.crossestimation.linear.solvers.AveragedRidge;
import io.github.crossestimation.linear.solvers.SingleEffects;
import io.github.crossestimation.run.Workers;

/** The default's linear members that average over models, with the same slopes in every arm. */
enum Averaged implements LinearLearner {
  RIDGE,
  SINGLE_EFFECTS;

  @Override
  public LinearFit fit(LinearData data, Workers workers) {
    LinearFit fit = new LinearFit(data);
    FoldedRegression regression = data.regression();
    Terms terms = data.ofOutcome(Terms.shared(data.arms.size()));
    Coefficients[] solutions = new Coefficients[fit.folds()];
    workers
        .forWork(
            50.0 * (regression.stepCost() + 100.0 * regression.covariates()) * solutions.length)
        .forEach(
            solutions.length,
            fold -> {
              TrainingSet training = regression.without(fold, terms, true, null, workers);
              double df = data.df(training.scaling.rows);
              solutions[fold] =
                  this == RIDGE
                      ? AveragedRidge.solve(training, df)
                      : SingleEffects.solve(training, df);
            });
    for (int fold = 0; fold < solutions.length; fold++) {
      fit.set(fold, terms, solutions[fold]);
    }
    return fit;
  }
}
