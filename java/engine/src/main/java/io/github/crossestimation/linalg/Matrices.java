package io.github.crossestimation.linalg;

import io.github.crossestimation.run.KernelUse;
import io.github.crossestimation.run.Workers;
import java.util.List;

/**
 * Matrix products, each on the kernel that suits it. That depends on its shape, on the size of the
 * problem that it belongs to, and on what the call asked for. It never depends on what ran before,
 * so equal calls round equally.
 */
public final class Matrices {
  /** A problem whose X'X takes fewer operations does not repay loading jblas. */
  private static final double LARGE_PROBLEM = 1e10;

  /** With a shorter side or fewer operations, copying to jblas costs more than it saves. */
  private static final int SHORTEST_SIDE = 64;

  private static final double FEWEST_OPERATIONS = 3e7;

  /** Likewise for X'X, of which the Java kernel computes only half. */
  private static final int FEWEST_CROSSED_COLUMNS = 900;

  private static final int FEWEST_CROSSED_ROWS = 256;

  /** More rows at once would be a little quicker, and lose that to the memory that they take. */
  private static final int VALUES_TO_CROSS = 1 << 20;

  private Matrices() {}

  /**
   * Workers for a problem on a matrix of this shape, whose products may go to jblas if it is large.
   */
  public static Workers forProblem(double rows, double columns, Workers workers) {
    return workers.repayingJblas(isLarge(rows, columns));
  }

  /** Whether X'X of this shape would go to jblas, beside a fast BLAS. */
  public static boolean crossesNatively(double rows, double columns) {
    return isLarge(rows, columns) && columns >= FEWEST_CROSSED_COLUMNS;
  }

  /** How many rows repay a pass over the sums of X'X, which jblas also copies in and out. */
  public static int rowsToCrossAtOnce(int columns, Workers workers) {
    boolean natively = columns >= FEWEST_CROSSED_COLUMNS && choose(true, workers) != Kernels.JAVA;
    return Math.max(columns / 4, natively ? VALUES_TO_CROSS / columns : 0);
  }

  /** Adds each X'X to its own triangle. All have the same number of columns. */
  public static void addCrossProducts(List<CrossProduct> products, Workers workers) {
    int rows = 0;
    for (CrossProduct product : products) {
      rows += product.rows().length;
    }
    boolean suitsJblas =
        products.get(0).lower().length >= FEWEST_CROSSED_COLUMNS
            && rows >= FEWEST_CROSSED_ROWS * products.size();
    kernel(suitsJblas, workers).addCrossProducts(products, workers);
  }

  /** Adds A B to {@code out}, all of whose rows are as long as B's. */
  public static void addProduct(double[][] a, double[][] b, double[][] out, Workers workers) {
    kernel(b.length > 0 && suitsJblas(a.length, b[0].length, b.length), workers)
        .addProduct(a, b, out, workers);
  }

  /** Adds a multiple of A B' to {@code out}, beginning at its column {@code at}. */
  public static void addDots(Dots dots, double multiple, double[][] out, int at, Workers workers) {
    kernel(suitsJblas(dots.a().length, dots.b().length, dots.to() - dots.from()), workers)
        .addDots(dots, multiple, out, at, workers);
  }

  private static boolean isLarge(double rows, double columns) {
    return rows * columns * Math.min(rows, columns) >= LARGE_PROBLEM;
  }

  private static boolean suitsJblas(int rows, int columns, int depth) {
    return Math.min(depth, Math.min(rows, columns)) >= SHORTEST_SIDE
        && 2.0 * rows * columns * depth >= FEWEST_OPERATIONS;
  }

  private static Kernel kernel(boolean suitsJblas, Workers workers) {
    Kernel kernel = choose(suitsJblas, workers);
    if (kernel != Kernels.JAVA) {
      workers.kernel().noteNative();
    }
    return kernel;
  }

  private static Kernel choose(boolean suitsJblas, Workers workers) {
    KernelUse.Wish wish = workers.kernel().wish();
    boolean wanted =
        wish == KernelUse.Wish.AUTO
            ? suitsJblas && workers.repaysJblas()
            : wish == KernelUse.Wish.JBLAS;
    return wanted ? Kernels.forLargeProducts(wish, workers.threads()).kernel() : Kernels.JAVA;
  }
}
