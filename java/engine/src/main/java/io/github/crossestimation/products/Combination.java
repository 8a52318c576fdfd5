package io.github.crossestimation.products;

import io.github.crossestimation.linalg.PlainArrays;
import java.util.Arrays;

/**
 * A linear combination of columns, with coefficients for each arm.
 *
 * @param columns ascending
 * @param byArm for each arm, a coefficient for each of those columns
 */
public record Combination(int[] columns, double[][] byArm) {
  /** An outcome less this combination of covariates. */
  Combination residual(int outcomeColumn) {
    int count = columns.length;
    int[] withOutcome = Arrays.copyOf(columns, count + 1);
    withOutcome[count] = outcomeColumn;
    double[][] negated = PlainArrays.zeros(byArm.length, count + 1);
    for (int arm = 0; arm < byArm.length; arm++) {
      for (int k = 0; k < count; k++) {
        negated[arm][k] = -byArm[arm][k];
      }
      negated[arm][count] = 1;
    }
    return new Combination(withOutcome, negated);
  }
}
