package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;
import java.util.Locale;

/**
 * Times a native kernel against Java's. Each rate is the best of several runs, in GFLOP/s, and
 * Java's is 0 if there was no need to time it.
 */
record KernelTrial(double nativeRate, double javaRate) {
  /** Java's kernel is no faster than this on one core, so nobody need wait for it to compile. */
  private static final double BEYOND_JAVA = 25;

  private static final int FIRST_RUNS = 4;
  private static final long NANOSECONDS = 60_000_000;

  /** Java's rate is that of one thread, times the cores that only Java could use. */
  static KernelTrial of(Kernel kernel, int javaCores) {
    double[][] rows = new double[96][512];
    Dots dots = new Dots(rows, rows, 0, rows[0].length);
    double ofNative = 0;
    double ofJava = 0;
    long deadline = System.nanoTime() + NANOSECONDS;
    for (int run = 0; ofNative < BEYOND_JAVA * javaCores; run++) {
      ofNative = Math.max(ofNative, rate(kernel, dots));
      if (run >= FIRST_RUNS) {
        ofJava = Math.max(ofJava, javaCores * rate(Kernels.JAVA, dots));
        if (ofJava > 2 * ofNative || System.nanoTime() > deadline) {
          break;
        }
      }
    }
    return new KernelTrial(ofNative, ofJava);
  }

  boolean passed() {
    return nativeRate >= javaRate;
  }

  String rates() {
    return String.format(Locale.ROOT, "jblas ran at %.1f GFLOP/s", nativeRate)
        + (javaRate > 0 ? String.format(Locale.ROOT, " and Java at %.1f", javaRate) : "");
  }

  private static double rate(Kernel kernel, Dots dots) {
    double[][] out = new double[dots.a().length][dots.b().length];
    long start = System.nanoTime();
    kernel.addDots(dots, 1, out, 0, Workers.uninterruptible(1));
    return dots.operations() / (double) (System.nanoTime() - start);
  }
}
