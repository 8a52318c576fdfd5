package io.github.crossestimation.exact;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import io.github.crossestimation.trial.Assignments;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Puts the two signs of each statistic on one scale. With a skewed outcome and unequal arms, t has
 * one long tail, which would take nearly all of the test's level and leave no power on the other
 * side. The scales owe nothing to the observed assignment, so the test stays exact.
 */
final class Tails {
  private static final int PILOT_DRAWS = 1000;
  private static final double TAIL = 0.025;

  /** The skewness of an estimate from which its tails are evened. */
  private static final double SKEWED = 0.15;

  private final double[] ofNegative;
  private final double[] ofPositive;

  /**
   * {@code skewness} is by statistic. Where all assignments are few enough to list, the tails are
   * left alone.
   */
  Tails(
      Assignments assignments,
      List<Studentized> outcomes,
      double[] skewness,
      long seed,
      Workers workers) {
    ofNegative = PlainArrays.filled(skewness.length, 1);
    ofPositive = PlainArrays.filled(skewness.length, 1);
    int[] skewed =
        IntStream.range(0, skewness.length)
            .filter(test -> Math.abs(skewness[test]) > SKEWED)
            .toArray();
    if (assignments.exhaustive || skewed.length == 0) {
      return;
    }
    double[][] pilot = new double[PILOT_DRAWS][skewness.length];
    int[] order = assignments.neutral();
    Rng rng = new Rng(seed);
    for (double[] statistics : pilot) {
      workers.stopIfCancelled();
      assignments.redeal(order, rng);
      StepDown.evaluate(outcomes, order, statistics);
    }
    int rank = (int) (TAIL * PILOT_DRAWS);
    for (int test : skewed) {
      double[] sorted =
          Arrays.stream(pilot).mapToDouble(statistics -> statistics[test]).sorted().toArray();
      // A short tail is stretched to that of a normal statistic, and a long one shrunk to it.
      ofNegative[test] = 1.96 / Math.max(0.5, -sorted[rank]);
      ofPositive[test] = 1.96 / Math.max(0.5, sorted[PILOT_DRAWS - 1 - rank]);
    }
  }

  /** Turns each statistic into its distance from 0. */
  void measure(double[] statistics) {
    Arrays.setAll(
        statistics,
        test -> statistics[test] * (statistics[test] < 0 ? -ofNegative[test] : ofPositive[test]));
  }
}
