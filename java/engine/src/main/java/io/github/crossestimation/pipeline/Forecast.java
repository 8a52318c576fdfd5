package io.github.crossestimation.pipeline;

import io.github.crossestimation.learn.Diagnostics;
import io.github.crossestimation.learn.Predictions;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.RowCells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Predictions of an outcome less multiples of its divisor, and of that divisor.
 *
 * @param ofDivisor null if there is none, or it was not learnt
 */
record Forecast(Predictions ofRemainder, @Nullable Predictions ofDivisor, double[] multiples) {
  /** The outcome and any divisor in some cells, which are those of a slice. */
  interface Observed {
    Measurements in(RowCells cells, int slice);
  }

  Fit toFit(Cohort cohort, Cohort.Split split, Observed observed, Strata strata, double[] spent) {
    List<Fit> members = new ArrayList<>();
    for (Diagnostics.Member member : ofRemainder.diagnostics().members()) {
      members.add(
          new Forecast(member.predictions(), ofDivisor, multiples)
              .toFit(cohort, split, observed, strata, new double[spent.length]));
    }
    return new Fit(
        divided -> {
          RowCells cells = cohort.cells(divided, split);
          return beside(observed.in(cells, Slice.WHOLE), cells, Predictions::byArm);
        },
        slice -> {
          Subgroup subgroup = cohort.subgroups.get(slice - 1);
          RowCells cells = subgroup.require().cells();
          return beside(observed.in(cells, slice), cells, all -> pick(all, subgroup.rows()));
        },
        strata,
        spent,
        ofRemainder.diagnostics(),
        members,
        ofRemainder.culprit());
  }

  private Measurements beside(
      Measurements observed, RowCells cells, Function<Predictions, double[][]> inCells) {
    Measurements divisor = observed.divisor();
    double[][] remainders = inCells.apply(ofRemainder);
    if (divisor == null || ofDivisor == null) {
      return cells.measure(observed.outcome(), remainders).over(divisor);
    }
    double[][] divisors = inCells.apply(ofDivisor);
    double[][] outcomes = new double[remainders.length][];
    for (int arm = 0; arm < outcomes.length; arm++) {
      outcomes[arm] = remainders[arm].clone();
      Vectors.add(outcomes[arm], multiples[arm], divisors[arm], 0, outcomes[arm].length);
    }
    return cells
        .measure(observed.outcome(), outcomes)
        .over(cells.measure(divisor.outcome(), divisors));
  }

  private static double[][] pick(Predictions all, int[] rows) {
    return Arrays.stream(all.byArm())
        .map(values -> PlainArrays.pick(values, rows))
        .toArray(double[][]::new);
  }
}
