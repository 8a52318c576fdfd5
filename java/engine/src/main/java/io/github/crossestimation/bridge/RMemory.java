package io.github.crossestimation.bridge;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.linalg.Kernels;
import io.github.crossestimation.run.Workers;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/** Copies a matrix straight from R's memory, through the package's native library. */
final class RMemory {
  private static final int VALUES_PER_TASK = 1 << 15;

  private RMemory() {}

  static boolean load() {
    try {
      if (Kernels.mayLoadSilently()) {
        System.loadLibrary("jblas");
        return true;
      }
    } catch (LinkageError | RuntimeException e) {
      // R then sends its matrices through rJava, and engine_info() gives the cause.
    }
    return false;
  }

  /** R must be waiting for this call to return, so that the matrix stays where it is. */
  static List<Column> columns(byte[] address, int rows, int count, Workers workers) {
    long start = ByteBuffer.wrap(address).order(ByteOrder.nativeOrder()).getLong();
    Column[] columns = new Column[count];
    workers
        .forWork(2.0 * rows * count)
        .forRanges(
            count,
            1 + VALUES_PER_TASK / rows,
            (from, to) -> {
              for (int j = from; j < to; j++) {
                double[] values = new double[rows];
                copy(start + (long) Double.BYTES * rows * j, values);
                columns[j] = new Column.Dense(values);
              }
            });
    return Arrays.asList(columns);
  }

  private static native void copy(long address, double[] target);
}
