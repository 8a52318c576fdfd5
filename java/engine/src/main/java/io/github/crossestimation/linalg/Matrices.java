package io.github.crossestimation.linalg;

import io.github.crossestimation.run.KernelUse;
import io.github.crossestimation.run.Workers;

/**
 * Matrix products, each on the kernel that suits it. That depends on its shape and on what the call
 * asked for, never on what ran before, so equal calls round equally.
 */
public final class Matrices {
  /** Smaller products do not repay loading jblas. */
  private static final double LARGE_OPERATIONS = 1e9;

  /** With a shorter side, copying to jblas takes more than its arithmetic saves. */
  private static final int SHORTEST_SIDE = 128;

  /**
   * With fewer columns, too much of X'X lies in the diagonal blocks, which jblas computes twice.
   */
  private static final int FEWEST_CROSSED_COLUMNS = 1500;

  private Matrices() {}

  /** Adds X'X to a lower triangle. X has the given rows and {@code lower.length} columns. */
  public static void addCrossProducts(double[][] rows, double[][] lower, Workers workers) {
    kernel(
            lower.length >= FEWEST_CROSSED_COLUMNS
                && isLarge(lower.length, lower.length / 2, rows.length),
            workers)
        .addCrossProducts(rows, lower, workers);
  }

  /** Adds A B to {@code out}, all of whose rows are as long as B's. */
  public static void addProduct(double[][] a, double[][] b, double[][] out, Workers workers) {
    kernel(b.length > 0 && isLarge(a.length, b[0].length, b.length), workers)
        .addProduct(a, b, out, workers);
  }

  /** Adds a multiple of A B' to {@code out}, beginning at its column {@code at}. */
  public static void addDots(Dots dots, double multiple, double[][] out, int at, Workers workers) {
    kernel(isLarge(dots.a().length, dots.b().length, dots.to() - dots.from()), workers)
        .addDots(dots, multiple, out, at, workers);
  }

  private static boolean isLarge(int rows, int columns, int depth) {
    return 2.0 * rows * columns * depth >= LARGE_OPERATIONS
        && Math.min(depth, Math.min(rows, columns)) >= SHORTEST_SIDE;
  }

  private static Kernel kernel(boolean large, Workers workers) {
    KernelUse use = workers.kernel();
    if (use.wish() == KernelUse.Wish.JAVA || (use.wish() == KernelUse.Wish.AUTO && !large)) {
      return Kernels.JAVA;
    }
    Kernel kernel = Kernels.forLargeProducts(use.wish(), workers.threads()).kernel();
    if (kernel != Kernels.JAVA) {
      use.noteNative();
    }
    return kernel;
  }
}
