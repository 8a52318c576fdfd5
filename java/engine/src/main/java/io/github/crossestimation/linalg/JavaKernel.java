package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Products as vectorized updates of output rows, in tiles that stay in cache. The order of each
 * entry's sum depends on the shapes alone.
 */
final class JavaKernel implements Kernel {
  private static final int TILE_ROWS = 32;
  private static final int TILE_COLUMNS = 512;

  /** Shorter vectors gain nothing from vector instructions. */
  private static final int SHORTEST_VECTOR = 40;

  /** With fewer rows in A, transposing B costs more than the vector instructions save. */
  private static final int FEWEST_TO_TRANSPOSE = 12;

  private static final int STRIP_ROWS = 64;
  private static final int STRIP_COLUMNS = 320;
  private static final int SUM_ROWS = Cholesky.BLOCK_ROWS;
  private static final ThreadLocal<@Nullable Scratch> SCRATCH = new ThreadLocal<>();

  @Override
  public void addCrossProducts(List<CrossProduct> products, Workers workers) {
    workers.forEach(products.size(), k -> addTriangle(products.get(k), workers));
  }

  private static void addTriangle(CrossProduct product, Workers workers) {
    double[][] rows = product.rows();
    double[][] lower = product.lower();
    int width = lower.length;
    // The longest rows go first, so that the threads finish together.
    workers
        .forWork((double) rows.length * width * width / 8)
        .forRanges(
            width,
            Math.min(TILE_ROWS, width / 2 + 1),
            (from, to) -> {
              for (int left = 0; left < width - from; left += TILE_COLUMNS) {
                workers.stopIfCancelled();
                addCrossTile(rows, lower, Math.max(left, width - to), width - from, left);
              }
            });
  }

  private static void addCrossTile(
      double[][] rows, double[][] lower, int first, int end, int left) {
    int i = 0;
    for (; i + 4 <= rows.length; i += 4) {
      addFourSquares(rows, i, lower, first, end, left);
    }
    for (; i < rows.length; i++) {
      for (int j = first; j < end; j++) {
        Vectors.add(lower[j], rows[i][j], rows[i], left, Math.min(j + 1, left + TILE_COLUMNS));
      }
    }
  }

  private static void addFourSquares(
      double[][] rows, int i, double[][] lower, int first, int end, int left) {
    double[] a = rows[i];
    double[] b = rows[i + 1];
    double[] c = rows[i + 2];
    double[] d = rows[i + 3];
    for (int j = first; j < end; j++) {
      Vectors.add4(
          lower[j], a[j], a, b[j], b, c[j], c, d[j], d, left, Math.min(j + 1, left + TILE_COLUMNS));
    }
  }

  @Override
  public void dots(
      double[][] x, int[] which, int count, double[] y, int from, int to, double[] sums) {
    Vectors.dots(x, which, count, y, from, to, sums);
  }

  @Override
  public double dot(double[] x, double[] y, int from, int to) {
    return Vectors.dot(x, y, from, to);
  }

  /** To each output row, adds B's first rows, weighted by A's entries from {@code first} on. */
  static void addCombinations(
      double[][] a, int first, double[][] b, int depth, double[][] out, int width) {
    int i = 0;
    for (; i + 4 <= depth; i += 4) {
      addFour(a, first + i, b, i, out, width);
    }
    for (; i < depth; i++) {
      for (int w = 0; w < a.length; w++) {
        Vectors.add(out[w], a[w][first + i], b[i], 0, width);
      }
    }
  }

  private static void addFour(double[][] a, int s, double[][] b, int i, double[][] out, int width) {
    for (int w = 0; w < a.length; w++) {
      double[] c = a[w];
      Vectors.add4(
          out[w], c[s], b[i], c[s + 1], b[i + 1], c[s + 2], b[i + 2], c[s + 3], b[i + 3], 0, width);
    }
  }

  @Override
  public void addDots(Dots dots, double multiple, double[][] out, int at, Workers workers) {
    int count = dots.b().length;
    workers
        .forWork(dots.operations() / 4)
        .forRanges(
            count,
            count / (1 + count / STRIP_COLUMNS) + 1,
            (first, end) -> {
              if (dots.a().length >= FEWEST_TO_TRANSPOSE && end - first >= SHORTEST_VECTOR) {
                addByTransposing(dots, first, end, multiple, out, at);
              } else {
                addSums(dots, first, end, multiple, out, at);
              }
            });
  }

  /**
   * Transposes some of B's rows, a strip at a time. The sums are kept apart from the output, where
   * they would not line up with the strip, and where neighbouring tasks would share cache lines.
   */
  private static void addByTransposing(
      Dots dots, int first, int end, double multiple, double[][] out, int at) {
    Scratch scratch = SCRATCH.get();
    if (scratch == null) {
      scratch =
          new Scratch(new double[STRIP_ROWS][STRIP_COLUMNS], new double[SUM_ROWS][STRIP_COLUMNS]);
      SCRATCH.set(scratch);
    }
    double[][] b = dots.b();

    for (int w = 0; w < dots.a().length; w += SUM_ROWS) {
      double[][] a = Arrays.copyOfRange(dots.a(), w, Math.min(dots.a().length, w + SUM_ROWS));
      for (int top = dots.from(); top < dots.to(); top += STRIP_ROWS) {
        int depth = Math.min(STRIP_ROWS, dots.to() - top);
        for (int k = first; k < end; k += 4) {
          int start = Math.min(k, end - 4);
          Vectors.transposeFour(
              b[start],
              b[start + 1],
              b[start + 2],
              b[start + 3],
              top,
              scratch.strip,
              start - first,
              0,
              depth);
        }
        addCombinations(a, top, scratch.strip, depth, scratch.sums, end - first);
      }
      for (int k = 0; k < a.length; k++) {
        move(scratch.sums[k], end - first, multiple, out[w + k], at + first);
      }
    }
  }

  /** A thread's own. The sums are 0 between uses. */
  private record Scratch(double[][] strip, double[][] sums) {}

  private static void move(double[] sums, int count, double multiple, double[] target, int at) {
    for (int k = 0; k < count; k++) {
      target[at + k] += multiple * sums[k];
      sums[k] = 0;
    }
  }

  /** Eight sums at a time, which is as many as keep the processor's scalar units busy. */
  private static void addSums(
      Dots dots, int first, int end, double multiple, double[][] out, int at) {
    double[][] a = dots.a();
    double[][] b = dots.b();
    double[] sums = new double[8];
    int k = first;
    for (; k + 4 <= end; k += 4) {
      for (int w = 0; w < a.length; w += 2) {
        int rows = Math.min(2, a.length - w);
        if (rows == 2) {
          Vectors.dots8(b, k, a[w], a[w + 1], dots.from(), dots.to(), sums);
        } else {
          Vectors.dots4(b[k], b[k + 1], b[k + 2], b[k + 3], a[w], dots.from(), dots.to(), sums, 0);
        }
        for (int s = 0; s < 4 * rows; s++) {
          out[w + (s >> 2)][at + k + (s & 3)] += multiple * sums[s];
        }
      }
    }
    for (; k < end; k++) {
      for (int w = 0; w < a.length; w++) {
        out[w][at + k] += multiple * Vectors.dot(a[w], b[k], dots.from(), dots.to());
      }
    }
  }
}
