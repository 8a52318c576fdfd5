package io.github.crossestimation.lasso;

import io.github.crossestimation.run.Internal;
import java.util.Arrays;

/**
 * A linear combination of columns, with coefficients for each arm.
 *
 * @param columns ascending
 * @param byArm for each arm, a coefficient for each of those columns
 */
@Internal
public record Combination(int[] columns, double[][] byArm) {
  /** The outcome less this combination. The outcome is the column after the last covariate. */
  Combination residual(int outcomeColumn) {
    int count = columns.length;
    int[] withOutcome = Arrays.copyOf(columns, count + 1);
    withOutcome[count] = outcomeColumn;
    double[][] negated = new double[byArm.length][count + 1];
    for (int arm = 0; arm < byArm.length; arm++) {
      for (int k = 0; k < count; k++) {
        negated[arm][k] = -byArm[arm][k];
      }
      negated[arm][count] = 1;
    }
    return new Combination(withOutcome, negated);
  }
}
