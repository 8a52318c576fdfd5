package io.github.crossestimation.scores;

import io.github.crossestimation.linalg.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * All that the estimator needs of one outcome, in the cells of a layout. Most outcomes have one
 * column; a ratio has its numerator and then its denominator.
 */
public record Measurements(Layout layout, List<Measured> columns) {
  /** A column, and a prediction of it for each arm. */
  public record Measured(Variable observed, List<Variable> predictions) {
    public static Measured unadjusted(Layout layout, Variable observed) {
      return new Measured(observed, Collections.nCopies(layout.arms, Variable.zero(layout)));
    }
  }

  /** Each column less its own arm's prediction, with nothing left to adjust it by. */
  public Measurements residuals() {
    return map(column -> Measured.unadjusted(layout, residuals(column)));
  }

  private Variable residuals(Measured column) {
    Variable observed = column.observed;
    double[] means = observed.means().clone();
    for (int cell = 0; cell < means.length; cell++) {
      means[cell] -= column.predictions.get(cell % layout.arms).means()[cell];
    }
    double[][] deviations = new double[layout.arms][];
    for (int arm = 0; arm < layout.arms; arm++) {
      double[] predicted = column.predictions.get(arm).deviations()[arm];
      deviations[arm] = Variable.sum(1, observed.deviations()[arm], -1, predicted);
    }
    return new Variable(observed.level(), means, deviations);
  }

  /** Columns of 0 with the same predictions, whose means are what adjustment adds to each. */
  public Measurements adjustmentAlone() {
    return map(column -> new Measured(Variable.zero(layout), column.predictions));
  }

  /** The arms' average prediction, as a column that every arm predicts exactly. */
  public Measurements averagePrediction() {
    return map(
        column -> {
          Variable average = Variable.zero(layout);
          for (Variable prediction : column.predictions) {
            average = average.plus(1.0 / layout.arms, prediction);
          }
          return new Measured(average, Collections.nCopies(layout.arms, average));
        });
  }

  /** For each arm, the R squared of the first column. */
  public double[] explained() {
    double[][] observed = columns.get(0).observed.deviations();
    double[][] residuals = residuals(columns.get(0)).deviations();
    double[] shares = new double[layout.arms];
    for (int arm = 0; arm < shares.length; arm++) {
      double total = Vectors.dot(observed[arm], observed[arm]);
      shares[arm] = total > 0 ? 1 - Vectors.dot(residuals[arm], residuals[arm]) / total : 0;
    }
    return shares;
  }

  private Measurements map(UnaryOperator<Measured> change) {
    List<Measured> changed = new ArrayList<>(columns);
    changed.replaceAll(change);
    return new Measurements(layout, changed);
  }
}
