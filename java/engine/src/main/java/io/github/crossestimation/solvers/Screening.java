package io.github.crossestimation.solvers;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.products.Scaling;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Proposes the features that a solver should take in. Gradients move almost in a line along a path,
 * so the last two foretell the next. Where columns share a factor, the strong rule (Tibshirani et
 * al. 2012) would propose them all.
 */
final class Screening {
  /** However many features ask, a working set at most doubles at once, or gains this many. */
  private static final int FEWEST_ADMITTED = 32;

  private final Scaling scaling;
  private double[] latest;
  private double[] earlier;
  private boolean heldBack;
  private int[] found = new int[64];
  private double[] strengths = new double[64];

  Screening(Scaling scaling, double[] gradient) {
    this.scaling = scaling;
    latest = gradient.clone();
    earlier = gradient.clone();
  }

  /** The features that would pass a bound, were a multiple of the last step repeated. */
  int[] foretell(double multiple, double bound, BitSet members) {
    double[] foretold = earlier;
    for (int f = 0; f < foretold.length; f++) {
      foretold[f] = latest[f] + multiple * (latest[f] - foretold[f]);
    }
    earlier = latest;
    latest = foretold;
    return passing(bound, members);
  }

  /** The features whose gradient passes their penalty by more than rounding. */
  int[] violators(double[] gradient, double l1, BitSet members) {
    System.arraycopy(gradient, 0, latest, 0, latest.length);
    return passing(l1, members);
  }

  /** Whether more features asked, the last time, than were let in. */
  boolean heldBack() {
    return heldBack;
  }

  private int[] passing(double bound, BitSet members) {
    int count = 0;
    double least = bound * scaling.leastPenalty;
    for (int f = Vectors.nextLarger(latest, 0, least);
        f < latest.length;
        f = Vectors.nextLarger(latest, f + 1, least)) {
      if (members.get(f) || !scaling.isUsable(f)) {
        continue;
      }
      double size = Math.abs(latest[f]);
      if (size - bound * scaling.penalty[f] > Solver.ROUNDING * Math.sqrt(scaling.diagonal[f])) {
        if (count == found.length) {
          found = Arrays.copyOf(found, 2 * count);
          strengths = Arrays.copyOf(strengths, 2 * count);
        }
        strengths[count] = size / scaling.penalty[f];
        found[count++] = f;
      }
    }
    // With no l1 penalty every feature will enter.
    int[] chosen =
        strongest(count, bound > 0 ? Math.max(FEWEST_ADMITTED, members.cardinality()) : count);
    heldBack = chosen.length < count;
    return chosen;
  }

  /** Duplicated columns arrive together, so that the first of them is always the one to enter. */
  private int[] strongest(int count, int most) {
    if (count <= most) {
      return Arrays.copyOf(found, count);
    }
    double[] sorted = Arrays.copyOf(strengths, count);
    Arrays.sort(sorted);
    double least = sorted[count - most] * (1 - 1e-9);
    int kept = 0;
    for (int k = 0; k < count; k++) {
      if (strengths[k] >= least) {
        found[kept++] = found[k];
      }
    }
    return Arrays.copyOf(found, kept);
  }
}
