package io.github.crossestimation.pipeline;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.scores.Measurements;
import io.github.crossestimation.scores.RowCells;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Predictions by arm and row, of an outcome less multiples of its divisor, and of that divisor.
 *
 * @param ofDivisor null if there is none, or it was not learnt
 */
record Forecast(double[][] ofRemainder, double @Nullable [][] ofDivisor, double[] multiples) {
  Forecast pick(int[] rows) {
    return new Forecast(
        pick(ofRemainder, rows), ofDivisor == null ? null : pick(ofDivisor, rows), multiples);
  }

  /** Puts these beside what was measured in the same cells. */
  Measurements beside(Measurements observed, RowCells cells) {
    Measurements divisor = observed.divisor();
    if (divisor == null || ofDivisor == null) {
      return cells.measure(observed.outcome(), ofRemainder).over(divisor);
    }
    double[][] ofOutcome = new double[ofRemainder.length][];
    for (int arm = 0; arm < ofOutcome.length; arm++) {
      ofOutcome[arm] = ofRemainder[arm].clone();
      Vectors.add(ofOutcome[arm], multiples[arm], ofDivisor[arm], 0, ofOutcome[arm].length);
    }
    return cells
        .measure(observed.outcome(), ofOutcome)
        .over(cells.measure(divisor.outcome(), ofDivisor));
  }

  private static double[][] pick(double[][] byArm, int[] rows) {
    return Arrays.stream(byArm).map(values -> Vectors.pick(values, rows)).toArray(double[][]::new);
  }
}
