package io.github.crossestimation.learn;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.solvers.CommonSlopes;
import io.github.crossestimation.solvers.NormalEquations;
import java.util.List;
import java.util.Set;

/**
 * The analysis of covariance: one regression on the arms, any blocks and the covariates, with the
 * same slopes in every arm. It is not cross-fitted. Without blocks its estimate is the arm's
 * coefficient, and its standard error the robust one: HC2, or with clusters CR2.
 */
public final class Ancova implements Learner {
  private Ancova() {}

  /** The regression with no interactions between the arms and the covariates. */
  public static Ancova withCommonSlopes() {
    return new Ancova();
  }

  @Override
  public String name() {
    return "ancova";
  }

  @Override
  public boolean usesFolds() {
    return false;
  }

  @Internal
  @Override
  public Set<Trait> traits() {
    return Set.of(Trait.ONE_REGRESSION);
  }

  @Internal
  @Override
  public void requireFewEnough(int columns) {
    NormalEquations.requireFewColumns(columns);
  }

  @Internal
  @Override
  public Learner inSampleForm() {
    return this;
  }

  /**
   * Predicts from one regression on all the rows, so the predictions have seen their own rows.
   *
   * @throws IllegalArgumentException if there are over 5,000 encoded columns, or too many for the
   *     rows
   */
  @Override
  public Predictions predict(Experiment experiment, Folds folds, Context context) {
    Covariates covariates = experiment.covariates();
    CommonSlopes.Fitted fitted =
        new CommonSlopes(experiment.design(), covariates.features(), context.workers())
            .fit(experiment.outcomes(), covariates.columns().size());
    return Predictions.shared(
        experiment, fitted.predictions(), false, Diagnostics.of(fitted.importance(), List.of()));
  }
}
