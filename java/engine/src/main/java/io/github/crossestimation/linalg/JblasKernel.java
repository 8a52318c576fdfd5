package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import org.jblas.NativeBlas;
import org.jblas.util.Logger;

/**
 * Products through jblas. It copies each array whole, in and out, so every block of a factor or of
 * the result has an array of its own. It has no dsyrk, and would compute each diagonal block of X'X
 * twice over, so those are left to Java.
 */
final class JblasKernel implements Kernel {
  /**
   * Concurrent calls give wrong products without any sign. The lock is jblas's own class, so that
   * it is shared by every copy of this engine that shares the native library.
   */
  private static final Object NATIVE_LOCK = NativeBlas.class;

  private static final int BLOCK = 512;
  private static final int DEPTH = 1152;

  /** With so many blocks a side, two thirds of X'X lie off the diagonal. */
  private static final int FEWEST_CROSSED_BLOCKS = 3;

  private JblasKernel() {}

  /** Throws a {@link LinkageError} where there is no usable native library. */
  static JblasKernel load() {
    Logger.getLogger().setLevel(Logger.ERROR + 1);
    try {
      // glibc keeps freed memory up to twice the largest block that it has seen. Without one as
      // large as a call's copies it would hand them back, and fault them in again, at every call.
      double[] asLargeAsACall = new double[BLOCK * (DEPTH + BLOCK)];
      synchronized (NATIVE_LOCK) {
        NativeBlas.dscal(1, 1, asLargeAsACall, 0, 1);
      }
    } finally {
      JblasFiles.remove();
    }
    return new JblasKernel();
  }

  @Override
  public void addCrossProducts(List<CrossProduct> products, Workers workers) {
    // All of Java's part comes first: a BLAS's threads and Java's would take the cores from each
    // other.
    workers.forEach(
        products.size(),
        k -> {
          Side columns = columnsOf(products.get(k));
          for (int block = 0; block < columns.blocks(); block++) {
            int first = block * columns.step;
            JavaKernel.addTriangle(products.get(k), first, first + columns.size(block), workers);
          }
        });
    for (CrossProduct product : products) {
      Side columns = columnsOf(product);
      new Product(columns, columns, 1, product.lower(), 0).add(0, product.rows().length, workers);
    }
  }

  private static Side columnsOf(CrossProduct product) {
    int count = product.lower().length;
    return new Side(
        product.rows(), false, count, Math.min(BLOCK, count / FEWEST_CROSSED_BLOCKS + 1));
  }

  @Override
  public void addProduct(double[][] a, double[][] b, double[][] out, Workers workers) {
    Side columns = new Side(b, false, b.length == 0 ? 0 : b[0].length, BLOCK);
    new Product(new Side(a, true, a.length, BLOCK), columns, 1, out, 0).add(0, b.length, workers);
  }

  @Override
  public void addDots(Dots dots, double multiple, double[][] out, int at, Workers workers) {
    Side left = new Side(dots.a(), true, dots.a().length, BLOCK);
    Side right = new Side(dots.b(), true, dots.b().length, BLOCK);
    new Product(left, right, multiple, out, at).add(dots.from(), dots.to(), workers);
  }

  /** The length of the fewest equal pieces that are no longer than a limit. */
  private static int evenPiece(int length, int limit) {
    int pieces = Math.max(1, (length + limit - 1) / limit);
    return Math.max(1, (length + pieces - 1) / pieces);
  }

  /** A matrix as {@code count} vectors, which are its rows or its columns, in equal blocks. */
  private static final class Side {
    final double[][] matrix;
    final boolean byRow;
    final int count;
    final int step;

    Side(double[][] matrix, boolean byRow, int count, int longestBlock) {
      this.matrix = matrix;
      this.byRow = byRow;
      this.count = count;
      step = evenPiece(count, longestBlock);
    }

    int blocks() {
      return (count + step - 1) / step;
    }

    int size(int block) {
      return Math.min(step, count - block * step);
    }

    /** Copies {@code depth} entries of each of a block's vectors, from entry {@code top} on. */
    void pack(int block, int top, int depth, double[] panel) {
      int first = block * step;
      int length = byRow ? depth : size(block);
      for (int i = 0; i < (byRow ? size(block) : depth); i++) {
        System.arraycopy(
            matrix[(byRow ? first : top) + i], byRow ? top : first, panel, i * length, length);
      }
    }
  }

  /**
   * Adds a multiple of each left vector's products with the right ones to a row of the output. If
   * the two sides are one, it adds only the blocks below the diagonal.
   */
  private record Product(Side left, Side right, double multiple, double[][] out, int at) {
    void add(int from, int to, Workers workers) {
      try (SpareArrays spare = SpareArrays.open()) {
        add(from, to, spare, workers);
      }
    }

    private void add(int from, int to, SpareArrays spare, Workers workers) {
      boolean triangle = left == right;
      int mostDepth = evenPiece(to - from, DEPTH);
      double[][] leftPanels = new double[left.blocks()][];
      Arrays.setAll(leftPanels, row -> spare.take(left.step * mostDepth));
      double[] rightPanel = spare.take(triangle ? 0 : right.step * mostDepth);
      // Each block's sums stay in an array until the last panel. With one panel, one array serves.
      double[][] sums = new double[to - from > mostDepth ? left.blocks() * right.blocks() : 1][0];
      for (int top = from; top < to; top += mostDepth) {
        int depth = Math.min(mostDepth, to - top);
        for (int row = 0; row < left.blocks(); row++) {
          left.pack(row, top, depth, leftPanels[row]);
        }
        for (int column = 0; column < right.blocks(); column++) {
          if (!triangle) {
            right.pack(column, top, depth, rightPanel);
          }
          for (int row = triangle ? column + 1 : 0; row < left.blocks(); row++) {
            workers.stopIfCancelled();
            int pair = (column * left.blocks() + row) % sums.length;
            if (sums[pair].length == 0) {
              sums[pair] = spare.take(left.step * right.step);
            }
            multiply(
                row,
                leftPanels[row],
                column,
                triangle ? leftPanels[column] : rightPanel,
                depth,
                top > from,
                sums[pair]);
            if (top + depth == to) {
              addBlock(sums[pair], row, column);
            }
          }
        }
      }
    }

    private void multiply(
        int row,
        double[] leftPanel,
        int column,
        double[] rightPanel,
        int depth,
        boolean adding,
        double[] sums) {
      int rows = left.size(row);
      int columns = right.size(column);
      // Inside R a bad dimension would raise an R error that jumps over Java's catch and finally.
      // No block is empty.
      synchronized (NATIVE_LOCK) {
        NativeBlas.dgemm(
            right.byRow ? 'T' : 'N',
            left.byRow ? 'N' : 'T',
            columns,
            rows,
            depth,
            multiple,
            rightPanel,
            0,
            right.byRow ? depth : columns,
            leftPanel,
            0,
            left.byRow ? depth : rows,
            adding ? 1 : 0,
            sums,
            0,
            columns);
      }
    }

    private void addBlock(double[] sums, int row, int column) {
      int columns = right.size(column);
      for (int j = 0; j < left.size(row); j++) {
        addRun(sums, j * columns, columns, out[row * left.step + j], at + column * right.step);
      }
    }
  }

  private static void addRun(double[] values, int from, int length, double[] target, int at) {
    for (int k = 0; k < length; k++) {
      target[at + k] += values[from + k];
    }
  }
}
