package io.github.crossestimation.summary;

import io.github.crossestimation.moments.Moments;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;

/** One set of moments within {@link SummaryFormat}. Only weighted rows store a total weight. */
final class MomentsFormat {
  private MomentsFormat() {}

  static long bytes(int width, boolean weighted) {
    return (weighted ? 16 : 8) + 4L * width * (width + 3);
  }

  static void write(Moments moments, boolean weighted, ByteBuffer out) {
    out.putLong(moments.rows());
    if (weighted) {
      out.putDouble(moments.weight());
    }
    DoubleBuffer numbers = out.asDoubleBuffer().put(moments.means());
    for (int j = 0; j < moments.width(); j++) {
      numbers.put(moments.lowerRow(j));
    }
    out.position(out.position() + Double.BYTES * numbers.position());
  }

  static Moments read(ByteBuffer in, int width, boolean weighted) {
    if (in.remaining() < bytes(width, weighted)) {
      throw new BufferUnderflowException();
    }
    long rows = in.getLong();
    double weight = weighted ? in.getDouble() : (double) rows;
    double[] means = new double[width];
    double[][] lower = new double[width][];
    DoubleBuffer numbers = in.asDoubleBuffer().get(means);
    for (int j = 0; j < width; j++) {
      lower[j] = new double[j + 1];
      numbers.get(lower[j]);
    }
    in.position(in.position() + Double.BYTES * numbers.position());
    return new Moments(rows, weight, means, lower);
  }
}
