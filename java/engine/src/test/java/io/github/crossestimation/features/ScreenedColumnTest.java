package io.github.crossestimation.features;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.data.Column;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The guards on a covariate, worked by hand from the manual's rules. */
class ScreenedColumnTest {
  /** The whole numbers from -10 to 10, with the last replaced. */
  private static ScreenedColumn endingIn(double last) {
    return new ScreenedColumn(
        new Column.Dense(
            IntStream.rangeClosed(-10, 10)
                .mapToDouble(value -> value == 10 ? last : value)
                .toArray()));
  }

  /** The 90th percentile of the distances from the median is 10, and the cap 2.5 times that. */
  @Test
  void aFarValueIsPulledInToTheCap() {
    double[] values = endingIn(60).winsorized().toArray();
    assertArrayEquals(new double[] {-10, 9, 25}, new double[] {values[0], values[19], values[20]});
  }

  @Test
  void aValueBeyondAGapOfEightTimesCountsAsMissing() {
    assertArrayEquals(new int[0], endingIn(80).outlierRows);
    assertArrayEquals(new int[] {20}, endingIn(81).outlierRows);
    assertEquals(Double.NaN, endingIn(81).winsorized().get(20));
  }

  /** They are van der Waerden's, so the last is R's qnorm(21 / 22). */
  @Test
  void ranksBecomeNormalScores() {
    double[] scores = endingIn(60).ranked().toArray();
    assertArrayEquals(
        new double[] {-1.690621630, 0, 1.690621630},
        new double[] {scores[0], scores[10], scores[20]},
        1e-8);
  }
}
