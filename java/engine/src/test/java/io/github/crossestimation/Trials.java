package io.github.crossestimation;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Simulated experiments for the tests, with a true effect of 1. */
public final class Trials {
  private Trials() {}

  public static Experiment simple(int n, int p, long seed) {
    Random random = new Random(seed);
    double[][] x = new double[p][n];
    for (double[] column : x) {
      Arrays.setAll(column, i -> random.nextGaussian());
    }
    // Runs of four share an arm, so that they can be made clusters.
    int[] arm = IntStream.range(0, n).map(i -> i / 4 % 2).toArray();
    double[] y =
        IntStream.range(0, n)
            .mapToDouble(i -> 2 * x[0][i] + Math.abs(x[1][i]) + arm[i] + random.nextGaussian())
            .toArray();
    return Experiment.of(Covariates.ofColumns(x), y, arm);
  }
}
