package io.github.crossestimation.learn;

import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.solvers.NormalEquations;
import java.util.List;
import java.util.Set;

/** Least squares in each arm. Without cross-fitting it is the estimator of Lin (2013). */
public final class LeastSquares implements LinearLearner {
  private LeastSquares() {}

  /** One unpenalized regression for each arm, on all the encoded columns. */
  public static LeastSquares separate() {
    return new LeastSquares();
  }

  @Override
  public String name() {
    return "ols";
  }

  @Internal
  @Override
  public Set<Trait> traits() {
    return Set.of(Trait.CHEAP, Trait.UNTUNED, Trait.UNSHRUNK);
  }

  @Internal
  @Override
  public void requireFewEnough(int columns) {
    NormalEquations.requireFewColumns(columns);
  }

  @Internal
  @Override
  public LinearFit fit(LinearData data, Workers workers) {
    requireFewEnough(data.sources.length);
    LinearFit fit = new LinearFit(data);
    for (Terms terms : fit.regressions(false)) {
      List<Coefficients> solutions = NormalEquations.solve(data.regression(), terms, workers);
      // With one fold nothing can be held out, and the only solution is the one on all of it.
      int first = fit.folds() + 1 - solutions.size();
      for (int k = 0; k < solutions.size(); k++) {
        fit.set(first + k, terms, solutions.get(k));
      }
    }
    return fit;
  }
}
