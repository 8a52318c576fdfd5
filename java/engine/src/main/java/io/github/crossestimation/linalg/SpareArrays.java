package io.github.crossestimation.linalg;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lends one product its arrays, and keeps them for the thread's next until the garbage is
 * collected. Touching new memory can take longer than the product.
 */
final class SpareArrays implements AutoCloseable {
  private static final ThreadLocal<@Nullable WeakReference<SpareArrays>> OF_THREAD =
      new ThreadLocal<>();

  private final Map<Integer, Deque<double[]>> byLength = new HashMap<>();
  private final List<double[]> lent = new ArrayList<>();

  private SpareArrays() {}

  static SpareArrays open() {
    WeakReference<SpareArrays> kept = OF_THREAD.get();
    SpareArrays spare = kept == null ? null : kept.get();
    if (spare == null) {
      spare = new SpareArrays();
      OF_THREAD.set(new WeakReference<>(spare));
    }
    return spare;
  }

  /** An array of any contents, at most an eighth longer than asked for. */
  double[] take(int length) {
    int step = Math.max(1, Integer.highestOneBit(length) / 8);
    int rounded = (length + step - 1) / step * step;
    double[] spare = ofLength(rounded).poll();
    double[] array = spare != null ? spare : new double[rounded];
    lent.add(array);
    return array;
  }

  @Override
  public void close() {
    lent.forEach(array -> ofLength(array.length).push(array));
    lent.clear();
  }

  private Deque<double[]> ofLength(int length) {
    return byLength.computeIfAbsent(length, unused -> new ArrayDeque<>());
  }
}
