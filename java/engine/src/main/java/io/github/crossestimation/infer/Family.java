package io.github.crossestimation.infer;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tests that are adjusted together. Those with no p-value take no part. */
@Internal
public final class Family {
  private final double[] pValues;

  /** The tests that take part, by ascending p-value. */
  private final int[] order;

  private final Multiplicity method;
  private final @Nullable MaxT maxT;

  /**
   * {@code apart} marks tests whose statistics the covariance does not describe; they count as
   * independent. Each test has one tail, all on the same side, or two.
   */
  public Family(
      Multiplicity method, double[] pValues, double[][] covariance, boolean[] apart, int tails) {
    this.method = method;
    this.pValues = pValues;
    int[] tested =
        IntStream.range(0, pValues.length).filter(k -> !Double.isNaN(pValues[k])).toArray();
    order =
        Arrays.stream(tested)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> pValues[k]))
            .mapToInt(Integer::intValue)
            .toArray();
    maxT =
        method == Multiplicity.MAX_T && tested.length > 1
            ? new MaxT(correlation(covariance, tested, apart), tails)
            : null;
  }

  public double[] adjusted() {
    double[] sorted = PlainArrays.pick(pValues, order);
    if (method != Multiplicity.MAX_T) {
      sorted = AdjustedPValues.of(method, sorted);
    } else if (maxT != null) {
      sorted = Arrays.stream(sorted).map(maxT::chance).toArray();
    }
    double[] adjusted = pValues.clone();
    double largest = 0;
    for (int k = 0; k < order.length; k++) {
      largest = Math.max(largest, sorted[k]);
      adjusted[order[k]] = Math.min(1, largest);
    }
    return adjusted;
  }

  /**
   * The level of each interval at which they hold together at the given one, if the method gives
   * that.
   */
  public double levelOfEach(double level) {
    return maxT == null ? level : 1 - maxT.bound(1 - level);
  }

  private static double[][] correlation(double[][] covariance, int[] tested, boolean[] apart) {
    double[][] correlation = new double[tested.length][tested.length];
    for (int s = 0; s < tested.length; s++) {
      int one = tested[s];
      for (int t = 0; t < tested.length; t++) {
        int other = tested[t];
        correlation[s][t] =
            s == t
                ? 1
                : apart[one] || apart[other]
                    ? 0
                    : covariance[one][other]
                        / Math.sqrt(covariance[one][one])
                        / Math.sqrt(covariance[other][other]);
      }
    }
    return correlation;
  }
}
