package io.github.crossestimation.missing;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Designs;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.learn.Context;
import io.github.crossestimation.learn.Logistic;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Switches;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;

/**
 * The response propensity: each row's probability that its outcome is seen, from a logistic
 * regression in each arm, cross-fitted.
 */
final class ResponsePropensity {
  /** The largest weight, as a multiple of its arm's average, which bounds the propensities. */
  static final int MOST_WEIGHT = 20;

  final double[] propensities;

  /** The rows whose propensity was raised to the bound. */
  private int bounded;

  ResponsePropensity(
      Covariates covariates, Design design, boolean[] seen, Folds folds, Context context) {
    this(
        design,
        seen,
        (arm, rows) -> {
          double[] flags = Arrays.stream(rows).mapToDouble(row -> seen[row] ? 1 : 0).toArray();
          double share = Vectors.sum(flags) / rows.length;
          double rarer = Math.min(share, 1 - share) * rows.length;
          if (rarer < Switches.ROWS_TO_MODEL_PROPENSITY - 0.5 || folds.count() < 2) {
            return PlainArrays.filled(rows.length, share);
          }
          return fit(
              Experiment.wrap(
                  covariates.pick(rows), List.of(flags), 0, Designs.oneArm(rows.length)),
              rarer,
              Folds.wrap(PlainArrays.pick(folds.ofRows(), rows), folds.count()),
              context.portion(arm, design.arms()));
        });
  }

  /** {@code model} gives the propensities of an arm's rows. */
  ResponsePropensity(Design design, boolean[] seen, BiFunction<Integer, int[], double[]> model) {
    propensities = new double[seen.length];
    Groups arms = Groups.of(design.armOfRow(), design.arms());
    for (int arm = 0; arm < arms.count(); arm++) {
      int[] rows = arms.members(arm);
      double share = (double) Arrays.stream(rows).filter(row -> seen[row]).count() / rows.length;
      double[] own = model.apply(arm, rows);
      for (int k = 0; k < rows.length; k++) {
        bounded += own[k] < share / MOST_WEIGHT ? 1 : 0;
        propensities[rows[k]] = Math.max(own[k], share / MOST_WEIGHT);
      }
    }
  }

  List<String> warnings() {
    return warningsOf(bounded);
  }

  static List<String> warningsOf(int bounded) {
    return bounded == 0
        ? List.of()
        : List.of(
            "In "
                + bounded
                + (bounded == 1 ? " row" : " rows")
                + " the chance of being seen is so small that the weight was bounded, at "
                + MOST_WEIGHT
                + " times its arm's average. For such rows the estimate rests on the model of the"
                + " outcome.");
  }

  private static double[] fit(Experiment ofArm, double rarer, Folds folds, Context context) {
    int columns = ofArm.covariates().features().size();
    boolean roomy =
        rarer >= (double) Switches.ROWS_PER_COLUMN_FOR_NO_PENALTY * columns
            && columns <= Limits.LEAST_SQUARES_COLUMNS;
    Logistic model = roomy ? Logistic.withDefaults().withLambda(0) : Logistic.withDefaults();
    return model.predict(ofArm, folds, context).byArm()[0];
  }
}
