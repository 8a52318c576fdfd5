package io.github.crossestimation.linalg;

import java.util.Arrays;

/** Isotonic regression, by pooling adjacent violators. */
public final class Isotonic {
  private Isotonic() {}

  /** The values nearest to these, by least squares, that never fall. */
  public static double[] rising(double[] values) {
    double[] means = new double[values.length];
    int[] starts = new int[values.length + 1];
    int pools = 0;
    for (int k = 0; k < values.length; k++) {
      means[pools++] = values[k];
      starts[pools] = k + 1;
      while (pools > 1 && means[pools - 2] > means[pools - 1]) {
        double share = (double) (k + 1 - starts[pools - 1]) / (k + 1 - starts[pools - 2]);
        means[pools - 2] += share * (means[pools - 1] - means[pools - 2]);
        starts[--pools] = k + 1;
      }
    }
    double[] fitted = new double[values.length];
    for (int pool = 0; pool < pools; pool++) {
      Arrays.fill(fitted, starts[pool], starts[pool + 1], means[pool]);
    }
    return fitted;
  }
}
