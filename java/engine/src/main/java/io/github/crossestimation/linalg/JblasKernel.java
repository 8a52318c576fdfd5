package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jblas.NativeBlas;
import org.jblas.util.Logger;

/**
 * Products through jblas, cut into tiles that the engine's own threads share out. Inside R the
 * package's own library serves jblas's calls from R's BLAS, without copies.
 */
final class JblasKernel implements Kernel {
  /** With fewer rows on a side, packing the other costs more than dgemm saves. */
  private static final int FEWEST_ROWS = 4;

  /** A call takes as long as Java does over a dot product of about this length. */
  private static final int SHORTEST_DOT = 400;

  /** The collector waits for a call to end. */
  private static final int LONGEST_DOT = 1 << 18;

  /** Whether the BLAS may be called from several threads at once. */
  final boolean concurrent;

  private JblasKernel(boolean concurrent) {
    this.concurrent = concurrent;
  }

  /** Throws a {@link LinkageError} where there is no usable native library. */
  static JblasKernel load() {
    Logger.getLogger().setLevel(Logger.ERROR + 1);
    try {
      synchronized (BlasTile.LOCK) {
        NativeBlas.ddot(1, new double[1], 0, 1, new double[1], 0, 1);
      }
    } finally {
      JblasFiles.remove();
    }
    try {
      return new JblasKernel(allowsConcurrentCalls());
    } catch (UnsatisfiedLinkError stockLibrary) {
      return new JblasKernel(false);
    }
  }

  private static native boolean allowsConcurrentCalls();

  @Override
  public void addCrossProducts(List<CrossProduct> products, Workers workers) {
    List<Runnable> tiles = new ArrayList<>();
    for (CrossProduct product : products) {
      int width = product.lower().length;
      int step = BlasTile.evenPiece(width, BlasTile.LONGEST_SIDE);
      for (int top = 0; top < width; top += step) {
        BlasTile.Side left = BlasTile.Side.ofColumns(product.rows(), top, top + step, width);
        for (int first = 0; first <= top; first += step) {
          BlasTile.Side right =
              first == top
                  ? left
                  : BlasTile.Side.ofColumns(product.rows(), first, first + step, width);
          BlasTile tile =
              new BlasTile(left, right, first == top, 0, product.rows().length, concurrent);
          tiles.add(() -> tile.addTo(product.lower(), 0, 1, workers));
        }
      }
    }
    workers.forEach(tiles.size(), k -> tiles.get(k).run());
  }

  @Override
  public void addDots(Dots dots, double multiple, double[][] out, int at, Workers workers) {
    int rows = dots.a().length;
    int columns = dots.b().length;
    if (Math.min(rows, columns) < FEWEST_ROWS) {
      Kernels.JAVA.addDots(dots, multiple, out, at, workers);
      return;
    }
    int rowStep = BlasTile.evenPiece(rows, BlasTile.LONGEST_SIDE);
    // A few rows make little use of each packed column, which must then stay in cache.
    int longest = Math.min(BlasTile.LONGEST_SIDE, Math.max(96, 3 * rows));
    int columnStep = BlasTile.evenPiece(columns, Math.min(longest, Math.max(48, columns / 2 + 1)));
    int across = (columns + columnStep - 1) / columnStep;
    workers
        .forWork(dots.operations() / 16)
        .forEach(
            across * ((rows + rowStep - 1) / rowStep),
            k -> {
              int top = k / across * rowStep;
              int first = k % across * columnStep;
              new BlasTile(
                      BlasTile.Side.ofRows(dots.a(), top, top + rowStep),
                      BlasTile.Side.ofRows(dots.b(), first, first + columnStep),
                      false,
                      dots.from(),
                      dots.to(),
                      concurrent)
                  .addTo(out, at, multiple, workers);
            });
  }

  @Override
  public void dots(
      double[][] x, int[] which, int count, double[] y, int from, int to, double[] sums) {
    if (!paysForDot(to - from)) {
      Vectors.dots(x, which, count, y, from, to, sums);
      return;
    }
    for (int k = 0; k < count; k++) {
      sums[k] = dot(x[which[k]], y, from, to);
    }
  }

  @Override
  public double dot(double[] x, double[] y, int from, int to) {
    if (!paysForDot(to - from)) {
      return Vectors.dot(x, y, from, to);
    }
    // The library reads wherever it is told to.
    Objects.checkFromToIndex(from, to, Math.min(x.length, y.length));
    double sum = 0;
    for (int start = from; start < to; start += Math.min(LONGEST_DOT, to - start)) {
      sum += NativeBlas.ddot(Math.min(LONGEST_DOT, to - start), x, start, 1, y, start, 1);
    }
    return sum;
  }

  /** Waiting for the lock would cost more than a dot product. */
  private boolean paysForDot(int length) {
    return concurrent && length >= SHORTEST_DOT;
  }
}
