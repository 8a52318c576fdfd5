package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;
import java.util.concurrent.Semaphore;
import org.jblas.NativeBlas;
import org.jspecify.annotations.Nullable;

/**
 * The products of some vectors with some others, over a range of their entries, by dgemm. The
 * vectors are packed into flat panels, which the thread keeps for its next tile. A {@code triangle}
 * has the same vectors on both sides, and only its lower half is added.
 */
record BlasTile(Side left, Side right, boolean triangle, int from, int to, boolean concurrent) {
  static final int LONGEST_SIDE = 384;

  /**
   * Concurrent calls of jblas's own BLAS give wrong products without any sign. The lock is jblas's
   * class, so that every copy of this engine that shares the native library shares the lock.
   */
  static final Object LOCK = NativeBlas.class;

  /** OpenBLAS ends the process when its callers outnumber its spare buffers, of which it has 25. */
  private static final Semaphore BUFFERS = new Semaphore(24);

  private static final int LONGEST_DEPTH = 512;

  /** jblas has no dsyrk, so a triangle is covered by strips of this many rows. */
  private static final int STRIP = 36;

  /** A BLAS works on so many rows at once, and is slower on a remainder than on padding. */
  private static final int PADDED_TO = 4;

  private static final ThreadLocal<double @Nullable [][]> PANELS = new ThreadLocal<>();

  /** Consecutive rows or columns of a matrix. */
  record Side(double[][] matrix, boolean byRow, int first, int count) {
    static Side ofRows(double[][] matrix, int first, int end) {
      return new Side(matrix, true, first, Math.min(end, matrix.length) - first);
    }

    static Side ofColumns(double[][] matrix, int first, int end, int width) {
      return new Side(matrix, false, first, Math.min(end, width) - first);
    }

    /** The distance between the panel's runs, which are whole vectors if they are rows. */
    int stride(int depth) {
      return byRow ? depth : padded(count);
    }

    void pack(int top, int depth, double[] panel) {
      int runs = byRow ? count : depth;
      int length = byRow ? depth : count;
      int stride = stride(depth);
      for (int i = 0; i < runs; i++) {
        System.arraycopy(
            matrix[(byRow ? first : top) + i], byRow ? top : first, panel, i * stride, length);
      }
    }
  }

  /** The length of the fewest equal pieces that are no longer than a limit. */
  static int evenPiece(int length, int limit) {
    int pieces = Math.max(1, (length + limit - 1) / limit);
    return Math.max(1, (length + pieces - 1) / pieces);
  }

  /** Adds a multiple of each left vector's products to its row of {@code out}. */
  void addTo(double[][] out, int at, double multiple, Workers workers) {
    // Inside R an empty dimension would raise an R error that jumps over Java's frames.
    if (to == from) {
      return;
    }
    int step = evenPiece(to - from, LONGEST_DEPTH);
    int rows = padded(left.count);
    double[] leftPanel = panel(0, rows * step);
    double[] rightPanel = triangle ? leftPanel : panel(1, padded(right.count) * step);
    double[] sums = panel(2, rows * right.count);
    int strip = triangle ? STRIP : rows;
    for (int top = from; top < to; top += step) {
      workers.stopIfCancelled();
      int depth = Math.min(step, to - top);
      left.pack(top, depth, leftPanel);
      if (!triangle) {
        right.pack(top, depth, rightPanel);
      }
      for (int row = 0; row < rows; row += strip) {
        int end = Math.min(rows, row + strip);
        int columns = triangle ? Math.min(end, right.count) : right.count;
        guarded(new Call(leftPanel, row, end, rightPanel, columns, depth, top > from, sums));
      }
    }
    for (int j = 0; j < left.count; j++) {
      int length = triangle ? j + 1 : right.count;
      addRun(sums, j * right.count, length, multiple, out[left.first + j], at + right.first);
    }
  }

  /** One dgemm: the left panel's vectors from {@code row} to {@code end}, by the right's first. */
  private record Call(
      double[] leftPanel,
      int row,
      int end,
      double[] rightPanel,
      int columns,
      int depth,
      boolean adding,
      double[] sums) {}

  private void guarded(Call call) {
    if (!concurrent) {
      synchronized (LOCK) {
        multiply(call);
      }
      return;
    }
    BUFFERS.acquireUninterruptibly();
    try {
      multiply(call);
    } finally {
      BUFFERS.release();
    }
  }

  private void multiply(Call call) {
    NativeBlas.dgemm(
        right.byRow ? 'T' : 'N',
        left.byRow ? 'N' : 'T',
        call.columns,
        call.end - call.row,
        call.depth,
        1,
        call.rightPanel,
        0,
        right.stride(call.depth),
        call.leftPanel,
        left.byRow ? call.row * call.depth : call.row,
        left.stride(call.depth),
        call.adding ? 1 : 0,
        call.sums,
        call.row * right.count,
        right.count);
  }

  private static int padded(int count) {
    return (count + PADDED_TO - 1) / PADDED_TO * PADDED_TO;
  }

  /** Whatever an earlier tile left in the padding reaches only sums that are never read. */
  private static double[] panel(int which, int length) {
    double[][] panels = PANELS.get();
    if (panels == null) {
      panels = new double[3][0];
      PANELS.set(panels);
    }
    if (panels[which].length < length) {
      int most = LONGEST_SIDE * LONGEST_DEPTH;
      panels[which] = new double[Math.max(length, Math.min(most, 2 * panels[which].length))];
    }
    return panels[which];
  }

  private static void addRun(
      double[] values, int from, int length, double multiple, double[] target, int at) {
    for (int k = 0; k < length; k++) {
      target[at + k] += multiple * values[from + k];
    }
  }
}
