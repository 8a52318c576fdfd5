package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import org.jspecify.annotations.Nullable;

/** The tests and intervals of one outcome in one group, where its kind has its own. */
@Internal
public interface Pivots {
  /** Null where Wald's serves. The entries of {@code contrast} are arms. */
  @Nullable Pivot of(Gradient contrast, Wald wald);

  /** Null unless the contrast was estimated by itself, and not through the control. */
  default @Nullable Wald direct(Gradient contrast) {
    return null;
  }

  /** A saved result keeps the name and the numbers of these, so their meaning must never change. */
  interface Stored extends Pivots {
    String name();

    double[] numbers();
  }

  static Stored from(String name, double[] numbers) {
    return switch (name) {
      case LogRankTests.NAME -> LogRankTests.from(numbers);
      case LogRankTests.NAME_WITHOUT_PAIRS -> LogRankTests.againstControl(numbers);
      case RareValues.METHOD -> RareValues.from(numbers);
      case WinProbabilityPivots.NAME -> WinProbabilityPivots.from(numbers);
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

  /** In a contrast of two arms, the weight of the later one. */
  static double weightOfArm(Gradient contrast) {
    return contrast.slopes()[contrast.entries()[0] < contrast.entries()[1] ? 1 : 0];
  }
}
