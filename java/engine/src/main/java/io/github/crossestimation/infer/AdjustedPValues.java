package io.github.crossestimation.infer;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The adjustments that need only the p-values. */
final class AdjustedPValues {
  private AdjustedPValues() {}

  /** From p-values that ascend, to adjusted ones in the same order, which may exceed 1. */
  static double[] of(Multiplicity method, double[] p) {
    int count = p.length;
    double harmonic = IntStream.rangeClosed(1, count).mapToDouble(rank -> 1.0 / rank).sum();
    return switch (method) {
      case BONFERRONI -> stepDown(p, k -> count);
      case HOLM -> stepDown(p, k -> count - k);
      case HOCHBERG -> stepUp(p, k -> count - k);
      case BH -> stepUp(p, k -> count / (k + 1.0));
      case BY -> stepUp(p, k -> harmonic * count / (k + 1));
      case HOMMEL -> hommel(p);
      case MAX_T -> throw new IllegalStateException("It needs the covariance.");
    };
  }

  private static double[] stepDown(double[] p, IntToDoubleFunction factor) {
    double[] adjusted = new double[p.length];
    for (int k = 0; k < p.length; k++) {
      adjusted[k] = Math.max(k == 0 ? 0 : adjusted[k - 1], factor.applyAsDouble(k) * p[k]);
    }
    return adjusted;
  }

  private static double[] stepUp(double[] p, IntToDoubleFunction factor) {
    double[] adjusted = new double[p.length];
    for (int k = p.length - 1; k >= 0; k--) {
      adjusted[k] =
          Math.min(k == p.length - 1 ? 1 : adjusted[k + 1], factor.applyAsDouble(k) * p[k]);
    }
    return adjusted;
  }

  /**
   * The largest Simes p-value of any set that holds the test. Of each size, the worst has the
   * largest others.
   */
  private static double[] hommel(double[] p) {
    double[] adjusted = p.clone();
    for (int size = 2; size <= p.length; size++) {
      int first = p.length - size;
      double others = 1;
      for (int rank = 2; rank <= size; rank++) {
        others = Math.min(others, size * p[first + rank - 1] / rank);
      }
      for (int k = 0; k < p.length; k++) {
        adjusted[k] = Math.max(adjusted[k], Math.min(others, size * p[Math.min(k, first)]));
      }
    }
    return adjusted;
  }
}
