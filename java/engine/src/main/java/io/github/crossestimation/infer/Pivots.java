package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.scores.Gradient;
import org.jspecify.annotations.Nullable;

/**
 * Gives each contrast of one outcome's arms its test and its interval. An estimand chooses one for
 * each group of rows, and no other code decides on an interval.
 */
@Internal
public interface Pivots {
  /** The t test and interval, for every contrast. */
  Pivots WALD = (contrast, wald) -> null;

  /** The contrast's pivot, or null where Wald's serves. The entries of the contrast are arms. */
  @Nullable Pivot of(Gradient contrast, Wald wald);

  /** A contrast's own estimate, or null if that through the control stands. */
  default @Nullable Wald direct(Gradient contrast, Wald throughControl) {
    return null;
  }

  /** The rates behind the effects, with which several groups get one score test; or null. */
  default @Nullable EventRates eventRates() {
    return null;
  }

  /** Whether a test that involves these effects should be a score test. */
  default boolean wantsScoreTest() {
    return eventRates() != null;
  }

  /** The first stage, or null unless the effect is on compliers. */
  default @Nullable FirstStage firstStage() {
    return null;
  }

  /** What stands for an arm's effect, of this value and error, in the test that all are 0. */
  default double underNull(int arm, double value, double error) {
    return value;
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

  /** The weight of the later arm in a contrast of two. */
  static double weightOfArm(Gradient contrast) {
    return contrast.slopes()[contrast.entries()[0] < contrast.entries()[1] ? 1 : 0];
  }
}
