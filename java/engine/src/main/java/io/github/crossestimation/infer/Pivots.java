package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import org.jspecify.annotations.Nullable;

/**
 * The tests and intervals of one outcome in one group, where its kind has its own. A saved result
 * keeps its {@link #method} and {@link #numbers}, so their meaning must never change.
 */
@Internal
public sealed interface Pivots
    permits LogRankTests, RareValues, WinProbabilityPivots, QuantileIntervals {
  /** Null where Wald's serves. The entries of {@code contrast} are arms. */
  @Nullable Pivot of(Gradient contrast, Wald wald);

  String method();

  double[] numbers();

  static Pivots from(String method, double[] numbers) {
    return switch (method) {
      case LogRankTests.METHOD -> LogRankTests.from(numbers);
      case RareValues.METHOD -> RareValues.from(numbers);
      case WinProbabilityPivots.METHOD -> WinProbabilityPivots.from(numbers);
      case QuantileIntervals.METHOD -> QuantileIntervals.from(numbers);
      default ->
          throw new IllegalArgumentException(
              "This result is from a later version of crossEstimation. Install that version.");
    };
  }

  /** The arm that a contrast compares with the control alone, or -1. */
  static int armAgainstControl(Gradient contrast) {
    int[] arms = contrast.entries();
    return arms.length == 2 && (arms[0] == 0 || arms[1] == 0) ? arms[0] + arms[1] : -1;
  }

  /** That arm's weight. */
  static double weightOfArm(Gradient contrast) {
    return contrast.slopes()[contrast.entries()[0] == 0 ? 1 : 0];
  }
}
