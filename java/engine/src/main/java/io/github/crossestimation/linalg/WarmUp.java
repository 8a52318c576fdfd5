package io.github.crossestimation.linalg;

/** Has HotSpot compile the innermost loop before a fresh JVM's first fit reaches it. */
public final class WarmUp {
  private static final int CALLS = 8000;

  /** The compiler unrolls a loop no further than the turns that it has seen it take. */
  private static final int LENGTH = 200;

  private WarmUp() {}

  public static void run() {
    double[] y = new double[LENGTH];
    double[][] x = new double[4][LENGTH];
    for (int call = 0; call < CALLS; call++) {
      Vectors.add4(y, 1, x[0], 1, x[1], 1, x[2], 1, x[3], 0, LENGTH - call % 8);
    }
  }
}
