package io.github.crossestimation.linalg;

/**
 * Orders numbers in linear time, which for a million is several times as fast as comparing them.
 */
public final class RadixSort {
  private static final int BITS = 11;
  private static final int PASSES = 6;
  private static final int DIGITS = 1 << BITS;

  private RadixSort() {}

  /** The indices by ascending value. Equal values keep their order, and NaN comes last. */
  public static int[] order(double[] values) {
    int count = values.length;
    long[] keys = new long[count];
    int[][] starts = new int[PASSES][DIGITS + 1];
    for (int i = 0; i < count; i++) {
      // Adding 0 turns -0 into 0. Flipping these bits makes the keys ascend as unsigned numbers.
      long bits = Double.doubleToLongBits(values[i] + 0.0);
      keys[i] = bits ^ ((bits >> 63) | Long.MIN_VALUE);
      for (int pass = 0; pass < PASSES; pass++) {
        starts[pass][1 + digit(keys[i], pass)]++;
      }
    }
    int[] order = PlainArrays.indices(count);
    long[] nextKeys = new long[count];
    int[] nextOrder = new int[count];
    for (int pass = 0; pass < PASSES && count > 0; pass++) {
      if (starts[pass][1 + digit(keys[0], pass)] < count) {
        distribute(keys, order, pass, starts[pass], nextKeys, nextOrder);
        long[] spareKeys = keys;
        int[] spareOrder = order;
        keys = nextKeys;
        order = nextOrder;
        nextKeys = spareKeys;
        nextOrder = spareOrder;
      }
    }
    return order;
  }

  private static void distribute(
      long[] keys, int[] order, int pass, int[] starts, long[] nextKeys, int[] nextOrder) {
    for (int digit = 0; digit < DIGITS; digit++) {
      starts[digit + 1] += starts[digit];
    }
    for (int i = 0; i < keys.length; i++) {
      int place = starts[digit(keys[i], pass)]++;
      nextKeys[place] = keys[i];
      nextOrder[place] = order[i];
    }
  }

  private static int digit(long key, int pass) {
    return (int) (key >>> (BITS * pass)) & (DIGITS - 1);
  }
}
