package io.github.crossestimation.data;

import io.github.crossestimation.run.Internal;
import org.jspecify.annotations.Nullable;

/** An outcome on the rows of one design, with none missing. */
@Internal
public record Response(Measure measure, double[] values, double @Nullable [] divisor) {
  public static Response mean(double[] values) {
    return new Response(Measure.MEAN, values, null);
  }

  /** The values less a multiple of the divisor, which is given for each arm. */
  public double[] less(double[] multiples, int[] armOfRow) {
    if (divisor == null) {
      return values;
    }
    double[] left = values.clone();
    for (int row = 0; row < left.length; row++) {
      left[row] -= multiples[armOfRow[row]] * divisor[row];
    }
    return left;
  }
}
