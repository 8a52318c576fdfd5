package io.github.crossestimation.run;

/** SplitMix64 (Steele, Lea and Flood 2014). Our own copy keeps seeds stable across JDKs. */
public final class Rng {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;
  private long state;

  public Rng(long seed) {
    state = seed;
  }

  /** The seed of an independent stream, so that a task's draws do not depend on its thread. */
  public static long derive(long seed, long index) {
    return mix(mix(seed + GOLDEN_GAMMA) + GOLDEN_GAMMA * (index + 1));
  }

  /** A draw from 0 to {@code bound - 1}. */
  public int nextInt(int bound) {
    state += GOLDEN_GAMMA;
    return (int) Math.multiplyHigh(mix(state) >>> 1, 2L * bound);
  }

  /** A draw strictly between 0 and 1. */
  public double nextFraction() {
    state += GOLDEN_GAMMA;
    return ((mix(state) >>> 12) + 0.5) * 0x1p-52;
  }

  /** Moves a random sample of {@code count} values to the front. */
  public void shuffle(int[] values, int count) {
    shuffle(values, 0, count, values.length);
  }

  /** Fills the places up to {@code middle} with a random sample of a range's values. */
  public void shuffle(int[] values, int from, int middle, int to) {
    for (int position = from; position < middle; position++) {
      int other = position + nextInt(to - position);
      int moved = values[other];
      values[other] = values[position];
      values[position] = moved;
    }
  }

  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
