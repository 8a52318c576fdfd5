package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;
import org.jblas.NativeBlas;
import org.jblas.util.Logger;

/**
 * Products through jblas. It copies each array whole, so they are cut into blocks. It has no dsyrk,
 * so only the blocks of X'X on or below the diagonal are computed.
 */
final class JblasKernel implements Kernel {
  /**
   * Concurrent calls give wrong products without any sign. The lock is jblas's own class, so that
   * it is shared by every copy of this engine that shares the native library.
   */
  private static final Object NATIVE_LOCK = NativeBlas.class;

  private static final int BLOCK = 512;
  private static final int DEPTH = 1024;

  private JblasKernel() {}

  /** Throws a {@link LinkageError} where there is no usable native library. */
  static JblasKernel load() {
    Logger.getLogger().setLevel(Logger.ERROR + 1);
    JblasKernel kernel = new JblasKernel();
    try {
      kernel.addCrossProducts(new double[1][1], new double[1][1], Workers.uninterruptible(1));
    } finally {
      JblasFiles.remove();
    }
    return kernel;
  }

  @Override
  public void addCrossProducts(double[][] rows, double[][] lower, Workers workers) {
    Side columns = new Side(rows, false, lower.length, 0, rows.length);
    add(columns, columns, true, 1, lower, 0, workers);
  }

  @Override
  public void addProduct(double[][] a, double[][] b, double[][] out, Workers workers) {
    int width = b.length == 0 ? 0 : b[0].length;
    add(
        new Side(a, true, a.length, 0, b.length),
        new Side(b, false, width, 0, b.length),
        false,
        1,
        out,
        0,
        workers);
  }

  @Override
  public void addDots(Dots dots, double multiple, double[][] out, int at, Workers workers) {
    add(
        new Side(dots.a(), true, dots.a().length, dots.from(), dots.to()),
        new Side(dots.b(), true, dots.b().length, dots.from(), dots.to()),
        false,
        multiple,
        out,
        at,
        workers);
  }

  /**
   * A matrix as {@code count} vectors, which are its rows or its columns, over a range of their
   * entries.
   */
  private record Side(double[][] matrix, boolean byRow, int count, int from, int to) {
    void pack(int first, int vectors, int top, int depth, double[] target, int at) {
      int length = byRow ? depth : vectors;
      for (int i = 0; i < (byRow ? vectors : depth); i++) {
        System.arraycopy(
            matrix[(byRow ? first : top) + i],
            byRow ? top : first,
            target,
            at + i * length,
            length);
      }
    }
  }

  /** Adds each left vector's products with the right ones to a row of the output. */
  private static void add(
      Side left,
      Side right,
      boolean triangle,
      double multiple,
      double[][] out,
      int at,
      Workers workers) {
    int height = evenPiece(left.count, BLOCK);
    int width = evenPiece(right.count, BLOCK);
    int mostDepth = evenPiece(left.to - left.from, DEPTH);
    // One array holds both factors and the product. With three, the C library would hand their
    // copies' memory back after each call, and faulting it in again takes longer than the product.
    int leftAt = height * width;
    int rightAt = leftAt + height * mostDepth;
    double[] space = new double[rightAt + width * mostDepth];
    for (int top = left.from; top < left.to; top += mostDepth) {
      int depth = Math.min(mostDepth, left.to - top);
      for (int row = 0; row < left.count; row += height) {
        int rows = Math.min(height, left.count - row);
        left.pack(row, rows, top, depth, space, leftAt);
        for (int column = 0; column < (triangle ? row + 1 : right.count); column += width) {
          workers.stopIfCancelled();
          int columns = Math.min(width, right.count - column);
          right.pack(column, columns, top, depth, space, rightAt);
          // Inside R a bad dimension would raise an R error that jumps over Java's catch and
          // finally. These loops make no empty block.
          synchronized (NATIVE_LOCK) {
            NativeBlas.dgemm(
                right.byRow ? 'T' : 'N',
                left.byRow ? 'N' : 'T',
                columns,
                rows,
                depth,
                multiple,
                space,
                rightAt,
                right.byRow ? depth : columns,
                space,
                leftAt,
                left.byRow ? depth : rows,
                0,
                space,
                0,
                columns);
          }
          for (int j = 0; j < rows; j++) {
            addRun(
                space,
                j * columns,
                triangle && column == row ? j + 1 : columns,
                out[row + j],
                at + column);
          }
        }
      }
    }
  }

  /** The length of the fewest equal pieces that are no longer than a limit. */
  private static int evenPiece(int length, int limit) {
    int pieces = Math.max(1, (length + limit - 1) / limit);
    return (length + pieces - 1) / pieces;
  }

  private static void addRun(double[] values, int from, int length, double[] target, int at) {
    for (int k = 0; k < length; k++) {
      target[at + k] += values[from + k];
    }
  }
}
