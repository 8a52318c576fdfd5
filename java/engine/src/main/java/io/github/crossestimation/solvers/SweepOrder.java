package io.github.crossestimation.solvers;

import io.github.crossestimation.run.Rng;

/**
 * Chooses between a fixed order of sweeps, which can be accelerated, and a new one for each. Where
 * columns share a factor, a fixed order can take a hundred times as many (Lee and Wright 2019).
 * Whichever did better when it was last used is kept.
 */
final class SweepOrder {
  /** A rate is measured over this many sweeps. */
  private static final int WINDOW = 5;

  /** The idle order's rate is forgiven a little in each window, so that it is tried again. */
  private static final double FORGIVEN = 0.97;

  /** The seed is a constant, so that equal calls give equal results. */
  private final Rng random = new Rng(1);

  /** The share of a window's first change that was left in its last. */
  private double fixedRate;

  private double shuffledRate = 0.2;
  private double atWindowStart;

  boolean isFixed() {
    return fixedRate <= shuffledRate;
  }

  int[] next(int[] indices) {
    if (isFixed()) {
      return indices;
    }
    int[] shuffled = indices.clone();
    random.shuffle(shuffled, shuffled.length);
    return shuffled;
  }

  /** Told each sweep's number at its lambda, from 1, and its largest change. */
  void observe(int sweep, double change) {
    if (sweep % WINDOW == 1) {
      atWindowStart = change;
    } else if (sweep % WINDOW == 0) {
      double rate = Math.min(1, change / atWindowStart);
      boolean fixed = isFixed();
      fixedRate = fixed ? rate : FORGIVEN * fixedRate;
      shuffledRate = fixed ? FORGIVEN * shuffledRate : rate;
    }
  }
}
