package io.github.crossestimation.data;

import io.github.crossestimation.linalg.Descriptives;
import io.github.crossestimation.run.Internal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An outcome on the rows of one design. It has NaN only where missing outcomes are to be modelled.
 *
 * @param recorded the columns that it was made from; messages quote the first
 * @param isProportion whether its mean is one, though censoring has given it more than two values
 * @param range the least and the most that its mean could be
 */
@Internal
public record Response(
    Measure measure,
    double[] values,
    double @Nullable [] divisor,
    List<double[]> recorded,
    boolean isProportion,
    double[] range) {
  public static Response mean(double[] values) {
    return new Response(
        Measure.MEAN, values, null, List.of(values), false, Descriptives.range(values));
  }

  public Response withValues(double[] others) {
    return new Response(measure, others, divisor, recorded, isProportion, range);
  }

  Response amongCompliers(double[] takeUp) {
    return new Response(
        Measure.COMPLIERS,
        values,
        takeUp,
        Stream.concat(recorded.stream(), Stream.of(takeUp)).toList(),
        false,
        range);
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
