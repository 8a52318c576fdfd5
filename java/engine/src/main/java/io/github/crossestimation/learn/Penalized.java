package io.github.crossestimation.learn;

import io.github.crossestimation.lasso.ElasticNet;
import io.github.crossestimation.lasso.LambdaChoice;
import io.github.crossestimation.products.FoldedRegression;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.tuning.Tuned;
import java.util.List;

/** What {@link Lasso} and {@link Ridge} share: an elastic net, tuned by cross-validation. */
record Penalized(
    String name,
    ElasticNet net,
    CovariatePenalties penalties,
    boolean joint,
    LambdaChoice choice,
    boolean nested,
    boolean stopEarly) {
  /** Tighter than glmnet's default, so that where descent stops does not show in an estimate. */
  static final ElasticNet DEFAULT_NET = ElasticNet.withDefaults().withThreshold(1e-10);

  LinearFit fit(LinearData data, Workers workers) {
    LinearFit fit = new LinearFit(data);
    List<Terms> regressions = fit.regressions(joint);
    if (nested) {
      // Each fold's slopes, and the lambda behind them, come from the other folds alone.
      for (int fold = 0; fold < fit.folds(); fold++) {
        FoldedRegression others = data.withoutFold(fold);
        for (Terms terms : regressions) {
          Tuned tuned = tune(data, others, terms, workers.stage(fold, fit.folds()));
          fit.set(fold, terms, tuned.onAllFolds());
          fit.noteConvergence(tuned);
        }
      }
      return fit;
    }
    for (int r = 0; r < regressions.size(); r++) {
      Terms terms = regressions.get(r);
      Tuned tuned = tune(data, data.regression(), terms, workers.stage(r, regressions.size()));
      fit.set(terms, tuned, name, "lambda");
      if (net.alpha() == 0) {
        fit.countParameters(terms, effectiveParameters(tuned, fit.rows(terms)));
      }
    }
    return fit;
  }

  private Tuned tune(LinearData data, FoldedRegression regression, Terms terms, Workers workers) {
    return net.orPenaltyFactors(penalties.ofFeatures(data, terms.patterns()))
        .tune(regression, terms, choice, stopEarly, workers);
  }

  /** Ridge has no zeros to count; generalized cross-validation ties its size to the two errors. */
  private static double effectiveParameters(Tuned tuned, double rows) {
    double heldOut = tuned.error()[tuned.chosen()];
    return heldOut > 0 ? rows * Math.max(0, 1 - Math.sqrt(tuned.trainingError() / heldOut)) : 0;
  }
}
