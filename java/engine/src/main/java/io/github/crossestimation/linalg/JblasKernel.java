package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;
import java.io.File;
import java.lang.reflect.Field;
import org.jblas.NativeBlas;
import org.jblas.util.LibraryLoader;
import org.jblas.util.Logger;

/**
 * X'X through jblas. It has no dsyrk and copies each array whole, so the product is cut into
 * blocks, packed apart, and only those on or below the diagonal are computed.
 */
final class JblasKernel implements Kernel {
  /**
   * Concurrent calls give wrong products without any sign. The lock is jblas's own class, so that
   * it is shared by every copy of this engine that shares the native library.
   */
  private static final Object NATIVE_LOCK = NativeBlas.class;

  private static final int BLOCK_COLUMNS = 256;
  private static final int PANEL_ROWS = 1024;

  private JblasKernel() {}

  /** Throws a {@link LinkageError} where there is no usable native library. */
  static JblasKernel load() {
    Logger.getLogger().setLevel(Logger.ERROR + 1);
    try {
      multiply(new double[1], 1, new double[1], 1, 1);
    } finally {
      removeUnpackedLibraries();
    }
    return new JblasKernel();
  }

  @Override
  public void addCrossProducts(double[][] rows, double[][] lower, Workers workers) {
    int width = lower.length;
    double[][] blocks = new double[(width + BLOCK_COLUMNS - 1) / BLOCK_COLUMNS][];
    for (int top = 0; top < rows.length; top += PANEL_ROWS) {
      int depth = Math.min(PANEL_ROWS, rows.length - top);
      for (int b = 0; b < blocks.length; b++) {
        int first = b * BLOCK_COLUMNS;
        int columns = Math.min(BLOCK_COLUMNS, width - first);
        blocks[b] = new double[columns * depth];
        for (int i = 0; i < depth; i++) {
          System.arraycopy(rows[top + i], first, blocks[b], i * columns, columns);
        }
        for (int a = 0; a <= b; a++) {
          workers.stopIfCancelled();
          int height = blocks[a].length / depth;
          double[] product = multiply(blocks[a], height, blocks[b], columns, depth);
          for (int j = 0; j < columns; j++) {
            for (int k = 0; k < (a == b ? j + 1 : height); k++) {
              lower[first + j][a * BLOCK_COLUMNS + k] += product[j * height + k];
            }
          }
        }
      }
    }
  }

  /** A B' for column-major A (m by depth) and B (n by depth). */
  private static double[] multiply(double[] a, int m, double[] b, int n, int depth) {
    // Inside R a bad dimension raises an R error that jumps over Java's catch and finally.
    if (m < 1 || n < 1 || depth < 1 || a.length != m * depth || b.length != n * depth) {
      throw new IllegalStateException(
          "Bad dimensions for a matrix product: " + m + ", " + n + ", " + depth);
    }
    double[] product = new double[m * n];
    synchronized (NATIVE_LOCK) {
      NativeBlas.dgemm('N', 'T', m, n, depth, 1, a, 0, m, b, 0, n, 0, product, 0, m);
    }
    return product;
  }

  /**
   * jblas cleans up in a shutdown hook, which never runs under R. A loaded library needs no file.
   */
  private static void removeUnpackedLibraries() {
    try {
      Field folderField = LibraryLoader.class.getDeclaredField("tempDir");
      folderField.setAccessible(true);
      File folder = (File) folderField.get(null);
      File[] files = folder == null ? null : folder.listFiles();
      if (folder == null || files == null) {
        return;
      }
      for (File file : files) {
        file.delete();
      }
      if (folder.delete()) {
        folderField.set(null, new RemovedFolder(folder));
      }
    } catch (ReflectiveOperationException | RuntimeException e) {
      // Another version of jblas, or a sealed one: its own hook still cleans up.
    }
  }

  /** Lists as empty, where a missing folder would make jblas's hook print a stack trace. */
  private static final class RemovedFolder extends File {
    private static final long serialVersionUID = 1;

    RemovedFolder(File folder) {
      super(folder.getPath());
    }

    @Override
    public File[] listFiles() {
      return new File[0];
    }
  }
}
