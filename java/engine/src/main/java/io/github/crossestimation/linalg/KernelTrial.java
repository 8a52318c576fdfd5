package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;
import java.util.Locale;

/** Times a native kernel against Java's. Each rate is the best of several runs, in GFLOP/s. */
record KernelTrial(double nativeRate, double javaRate, boolean passed) {
  /** A BLAS multiplies blocks of this size on one thread. */
  private static final int SMALL = 64;

  private static final int LARGE = 384;

  /**
   * Tells a tuned BLAS from the reference one, and has Java's loops compiled. It uses one thread,
   * so other work does not disturb it.
   */
  static KernelTrial onOneThread(Kernel kernel) {
    WarmUp.run();
    double java = rate(Kernels.JAVA, LARGE, 1, 60, Double.POSITIVE_INFINITY);
    return against(java, java / 3, kernel, SMALL, 1, 60);
  }

  /** Passes a kernel that is level with Java, when both have the cores to themselves. */
  static KernelTrial onAllThreads(Kernel kernel, int threads) {
    // Java goes first, since a threaded BLAS keeps the cores busy for a while after each call.
    double java = rate(Kernels.JAVA, LARGE, threads, 20, Double.POSITIVE_INFINITY);
    // Real products are larger, and lose less to copying.
    return against(java, 0.9 * java, kernel, LARGE, threads, 300);
  }

  String rates() {
    return String.format(
        Locale.ROOT, "jblas ran at %.1f GFLOP/s and Java at %.1f", nativeRate, javaRate);
  }

  private static KernelTrial against(
      double java, double enough, Kernel kernel, int size, int threads, int milliseconds) {
    double found = rate(kernel, size, threads, milliseconds, enough);
    return new KernelTrial(found, java, found >= enough);
  }

  private static double rate(
      Kernel kernel, int size, int threads, int milliseconds, double enough) {
    double[][] rows = new double[size][size];
    Dots dots = new Dots(rows, rows, 0, size);
    double[][] out = new double[size][size];
    double best = 0;
    long deadline = System.nanoTime() + 1_000_000L * milliseconds;
    Workers workers = Workers.uninterruptible(threads);
    for (int run = 0; run < 2 || (System.nanoTime() < deadline && best < enough); run++) {
      long start = System.nanoTime();
      // Inside a task Java would have one thread, against all those of the BLAS.
      Workers.outsideTask(() -> kernel.addDots(dots, 1, out, 0, workers));
      best = Math.max(best, dots.operations() / (double) (System.nanoTime() - start));
    }
    return best;
  }
}
