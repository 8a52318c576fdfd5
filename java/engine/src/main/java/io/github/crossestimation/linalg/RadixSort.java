package io.github.crossestimation.linalg;

import java.util.Arrays;

/**
 * Orders numbers by their leading bits in linear time, and compares only those that these leave
 * tied. For a million that is several times as fast as comparing them all.
 */
public final class RadixSort {
  private static final int BITS = 11;
  private static final int PASSES = 3;
  private static final int DIGITS = 1 << BITS;

  /** An entry holds some bits of a number above these bits of its index. */
  private static final int INDEX_BITS = Long.SIZE - PASSES * BITS;

  private static final long INDEX = (1L << INDEX_BITS) - 1;

  private RadixSort() {}

  /** The indices by ascending value. Equal values keep their order, and NaN comes last. */
  public static int[] order(double[] values) {
    long[] entries = new long[values.length];
    int[][] starts = new int[PASSES][DIGITS + 1];
    for (int i = 0; i < entries.length; i++) {
      entries[i] = (key(values[i]) & ~INDEX) | i;
      for (int pass = 0; pass < PASSES; pass++) {
        starts[pass][1 + digit(entries[i], pass)]++;
      }
    }
    long[] spare = new long[entries.length];
    for (int pass = 0; pass < PASSES; pass++) {
      distribute(entries, pass, starts[pass], spare);
      long[] sorted = spare;
      spare = entries;
      entries = sorted;
    }
    for (int from = 0, to = 1; from < entries.length; from = to++) {
      while (to < entries.length && (entries[to] ^ entries[from]) >>> INDEX_BITS == 0) {
        to++;
      }
      if (to - from > 1) {
        orderByLastBits(entries, from, to, values);
      }
    }
    int[] order = new int[entries.length];
    for (int place = 0; place < order.length; place++) {
      order[place] = (int) (entries[place] & INDEX);
    }
    return order;
  }

  /** Keys ascend as unsigned numbers. Adding 0 turns -0 into 0. */
  private static long key(double value) {
    long bits = Double.doubleToLongBits(value + 0.0);
    return bits ^ ((bits >> 63) | Long.MIN_VALUE);
  }

  private static void distribute(long[] entries, int pass, int[] starts, long[] sorted) {
    for (int digit = 0; digit < DIGITS; digit++) {
      starts[digit + 1] += starts[digit];
    }
    for (long entry : entries) {
      sorted[starts[digit(entry, pass)]++] = entry;
    }
  }

  private static void orderByLastBits(long[] entries, int from, int to, double[] values) {
    for (int place = from; place < to; place++) {
      long index = entries[place] & INDEX;
      entries[place] = ((key(values[(int) index]) & INDEX) << INDEX_BITS) | index;
    }
    Arrays.sort(entries, from, to);
  }

  private static int digit(long entry, int pass) {
    return (int) (entry >>> (INDEX_BITS + BITS * pass)) & (DIGITS - 1);
  }
}
