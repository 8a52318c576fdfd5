package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;
import java.util.Locale;

/**
 * Tells a tuned BLAS from the reference one, by its best rate in GFLOP/s. Java's kernel is not
 * timed beside it, since that is slower than either until it has been compiled.
 */
record KernelTrial(double rate, double needed) {
  /** On one core the reference BLAS stays well below this, and a tuned one well above. */
  private static final double NEEDED_FOR_A_CORE = 7;

  private static final int MOST_RUNS = 12;

  /** A kernel that takes one caller at a time must make up for Java on every core. */
  static KernelTrial of(Kernel kernel, int javaCores) {
    double[][] rows = new double[96][512];
    Dots dots = new Dots(rows, rows, 0, rows[0].length);
    double needed = NEEDED_FOR_A_CORE * javaCores;
    double best = 0;
    for (int run = 0; run < MOST_RUNS && best < needed; run++) {
      double[][] out = new double[rows.length][rows.length];
      long start = System.nanoTime();
      kernel.addDots(dots, 1, out, 0, Workers.uninterruptible(1));
      best = Math.max(best, dots.operations() / (double) (System.nanoTime() - start));
    }
    return new KernelTrial(best, needed);
  }

  boolean passed() {
    return rate >= needed;
  }

  String rates() {
    return String.format(
        Locale.ROOT, "jblas ran at %.1f GFLOP/s in a short trial, and needs %.0f", rate, needed);
  }
}
