package io.github.crossestimation.learn;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.moments.PartStatistics;
import io.github.crossestimation.products.Coefficients;
import io.github.crossestimation.products.Combination;
import io.github.crossestimation.products.Terms;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.tuning.Tuned;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A linear learner's slopes: for each arm, without each fold and on all of them. */
@Internal
public final class LinearFit {
  private final LinearData data;
  private final PartStatistics statistics;

  /** By fold, arm and column; the last fold is the fit on all of them. */
  private final double[][][] slopes;

  private final double[] parameters;
  private final List<TuningCurve> curves = new ArrayList<>();
  private boolean converged = true;

  public LinearFit(LinearData data) {
    this.data = data;
    statistics = data.regression().statistics();
    slopes = new double[statistics.folds() + 1][statistics.arms()][data.sources.length];
    parameters = new double[statistics.arms()];
  }

  /** One regression for all arms, or one for each. */
  List<Terms> regressions(boolean joint) {
    List<Terms> regressions = new ArrayList<>();
    for (int arm = 0; arm < (joint ? 1 : parameters.length); arm++) {
      regressions.add(
          data.ofOutcome(
              joint ? Terms.joint(parameters.length) : Terms.ofArm(arm, parameters.length)));
    }
    return regressions;
  }

  public int folds() {
    return statistics.folds();
  }

  /** Records the fit without a fold, or on all of them if {@code fold} is {@link #folds()}. */
  public void set(int fold, Terms terms, Coefficients coefficients) {
    Combination combination = terms.byArm(coefficients);
    for (int arm = 0; arm < parameters.length; arm++) {
      for (int k = 0; terms.covers(arm) && k < combination.columns().length; k++) {
        slopes[fold][arm][combination.columns()[k]] = combination.byArm()[arm][k];
      }
    }
    if (fold == folds()) {
      countParameters(terms, coefficients.size());
    }
  }

  /** Records one round of cross-validation. */
  void set(Terms terms, Tuned tuned, String learner, String parameter) {
    for (int fold = 0; fold < folds(); fold++) {
      set(fold, terms, tuned.withoutFold().get(fold));
    }
    set(folds(), terms, tuned.onAllFolds());
    noteConvergence(tuned);
    int arm = curves.size();
    boolean joint = terms.covers(0) && terms.covers(parameters.length - 1);
    curves.add(
        TuningCurve.of(
            joint ? learner : learner + ", arm " + data.arms.get(arm),
            parameter,
            tuned.parameter(),
            tuned.error(),
            tuned.standardError(),
            tuned.chosen()));
  }

  void noteConvergence(Tuned tuned) {
    converged &= tuned.converged();
  }

  /** Shares the parameters of a fit on all folds among its arms, by their rows. */
  void countParameters(Terms terms, double count) {
    for (int arm = 0; arm < parameters.length; arm++) {
      if (terms.covers(arm)) {
        parameters[arm] = count * rows(arm) / rows(terms);
      }
    }
  }

  double rows(Terms terms) {
    double rows = 0;
    for (int arm = 0; arm < parameters.length; arm++) {
      rows += terms.covers(arm) ? rows(arm) : 0;
    }
    return rows;
  }

  private double rows(int arm) {
    double rows = 0;
    for (int fold = 0; fold < folds(); fold++) {
      rows += statistics.weight(arm, fold);
    }
    return rows;
  }

  /** The slopes without each fold, by fold, arm and column. */
  public double[][][] withoutFold() {
    return Arrays.copyOf(slopes, folds());
  }

  /** The slopes on all the folds, by arm and column. */
  public double[][] onAllFolds() {
    return slopes[folds()];
  }

  /** How many slopes each arm has in the fit on all folds. */
  public double[] slopeCounts() {
    return parameters;
  }

  /** Each fold's predictions from the fit without it. */
  public Predictions heldOut(Experiment experiment, Folds folds, Workers workers) {
    return LinearPrediction.of(experiment, withoutFold(), folds, diagnostics(), workers);
  }

  /** The predictions of the fit on all folds, which have seen their own rows. */
  public Predictions inSample(Experiment experiment, Workers workers) {
    return LinearPrediction.of(
        experiment,
        new double[][][] {onAllFolds()},
        Folds.single(experiment.rows()),
        diagnostics(),
        workers);
  }

  /** A covariate's importance is the variance of its terms, each taken alone. */
  public Diagnostics diagnostics() {
    double[] importance = new double[data.covariates];
    for (int arm = 0; arm < parameters.length; arm++) {
      double[] squares = statistics.pool(arm, -1, false).squares();
      for (double[][] fold : slopes) {
        for (int j = 0; j < data.sources.length; j++) {
          importance[data.sources[j]] += fold[arm][j] * fold[arm][j] * squares[j];
        }
      }
    }
    List<String> warnings =
        converged
            ? List.of()
            : List.of(
                "The elastic net did not converge. The interval is still valid, but may be wider"
                    + " than it need be.");
    return new Diagnostics(importance, List.copyOf(curves), List.of(), List.of(), warnings);
  }
}
