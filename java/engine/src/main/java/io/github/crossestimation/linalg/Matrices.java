package io.github.crossestimation.linalg;

import io.github.crossestimation.run.KernelUse;
import io.github.crossestimation.run.Workers;

/**
 * Says which kernel computes a problem's products. That depends on the problem's size and on what
 * the call asked for. It never depends on what ran before, so equal calls round equally.
 */
public final class Matrices {
  /** A problem with fewer values gains nothing from a BLAS, and need not wait for its trial. */
  private static final double LARGE_PROBLEM = 250_000;

  /** Nor does a narrower one, which spends its time on reading the rows. */
  private static final int FEWEST_COLUMNS = 40;

  private Matrices() {}

  /** Workers for a problem on a matrix of this shape, whose products may go to jblas. */
  public static Workers forProblem(double rows, double columns, Workers workers) {
    return workers.repayingJblas(rows * columns >= LARGE_PROBLEM && columns >= FEWEST_COLUMNS);
  }

  public static Kernel kernel(Workers workers) {
    KernelUse use = workers.kernel();
    if (use.wish() == KernelUse.Wish.AUTO && !workers.repaysJblas()) {
      return Kernels.JAVA;
    }
    Kernel kernel = Kernels.forLargeProblems(use.wish()).kernel();
    if (kernel != Kernels.JAVA) {
      use.noteNative();
    }
    return kernel;
  }

  /** Adds a multiple of A B' to {@code out}, beginning at its column {@code at}. */
  public static void addDots(Dots dots, double multiple, double[][] out, int at, Workers workers) {
    kernel(workers).addDots(dots, multiple, out, at, workers);
  }

  /**
   * Adds A B to {@code out}, all of whose rows are as long as B's. A has too few rows for a BLAS.
   */
  public static void addProduct(double[][] a, double[][] b, double[][] out) {
    if (b.length > 0) {
      JavaKernel.addCombinations(a, 0, b, b.length, out, b[0].length);
    }
  }
}
