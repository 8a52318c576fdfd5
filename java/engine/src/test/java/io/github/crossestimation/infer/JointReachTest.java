package io.github.crossestimation.infer;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.scores.Gradient;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How far contrasts of quantiles reach, on steps that are few enough to work by hand. */
class JointReachTest {
  private static Reach step(double from, double distance, double lag) {
    return new Reach(new double[] {from}, new double[] {distance}, lag);
  }

  private static Reach[] both(Reach side) {
    return new Reach[] {side, side};
  }

  private static QuantileIntervals two(Reach[] treated, Reach[] control, double correlation) {
    return new QuantileIntervals(
        List.of(treated, control), new double[] {1, correlation, correlation, 1});
  }

  private static JointReach difference(Reach treated, Reach control, double correlation) {
    return new JointReach(two(both(treated), both(control), correlation), new double[] {1, -1});
  }

  @Test
  void aStepHoldsFromItsOwnCriticalValueOn() {
    Reach reach = new Reach(new double[] {0.5, 1, 2}, new double[] {3, 4, 9}, 0);
    assertArrayEquals(
        new double[] {0, 3, 3, 4, 9, 9},
        DoubleStream.of(0.4, 0.5, 0.9, 1, 2, 50).map(reach::at).toArray());
  }

  /** Steps at 0.9 and 1.2 standard errors lie together on the circle of radius 1.5. */
  @Test
  void independentStepsAddInSquaresUntilBothLieInTheCircle() {
    JointReach reach = difference(step(0.9, 3, 0), step(1.2, 4, 0), 0);
    assertArrayEquals(
        new double[] {0, 3, 5, 5, 7},
        DoubleStream.of(0.8, 0.9, 1.2, 1.49, 1.51).map(at -> reach.at(1, at)).toArray(),
        1e-12);
  }

  @Test
  void aLagDelaysOnlyTheSumOfTwoSteps() {
    JointReach reach = difference(step(0.6, 3, 0.3), step(1.1, 4, 0.1), 0);
    assertArrayEquals(
        new double[] {3, 5, 5, 7},
        DoubleStream.of(0.6, 1.1, 1.49, 1.51).map(at -> reach.at(1, at)).toArray(),
        1e-12);
  }

  /** The point (a, b) is at a squared distance of (a^2 - 2 r a b + b^2) / (1 - r^2). */
  @ParameterizedTest
  @ValueSource(doubles = {-0.5, 0.3})
  void correlatedStepsAddUpOnTheEllipse(double correlation) {
    double r = -correlation;
    double edge = Math.sqrt((0.81 - 2 * r * 1.08 + 1.44) / (1 - r * r));
    JointReach reach = difference(step(0.9, 3, 0), step(1.2, 4, 0), correlation);
    assertEquals(Math.sqrt(25 + 24 * r), reach.at(-1, edge - 1e-6), 1e-12);
    assertEquals(7, reach.at(-1, edge + 1e-6), 1e-12);
  }

  /** Endless lags leave only the sum in squares, which the second step would cut to 3.6. */
  @Test
  void aStepThatCancelsAnotherNeverShortensTheInterval() {
    JointReach reach =
        difference(step(0.5, 5, POSITIVE_INFINITY), step(1, 2, POSITIVE_INFINITY), 0.8);
    assertArrayEquals(
        new double[] {0, 5, 5},
        DoubleStream.of(0.4, 0.5, 2).map(at -> reach.at(1, at)).toArray(),
        1e-12);
  }

  @Test
  void threeQuantilesTakeAsManyStepsAsTheSphereHolds() {
    QuantileIntervals all =
        new QuantileIntervals(
            List.of(both(step(1, 2, 0)), both(step(1, 6, 0)), both(step(1, 8, 0))),
            new double[] {1, 0, 0, 0, 1, 0, 0, 0, 1});
    JointReach reach = new JointReach(all, new double[] {-1, 0.5, 0.5});
    assertArrayEquals(
        new double[] {Math.sqrt(29), 7, 7, 9},
        DoubleStream.of(1.41, 1.42, 1.73, 1.74).map(at -> reach.at(1, at)).toArray(),
        1e-12);
  }

  /** The treated can move up alone, and the control can move up alone, which lowers the effect. */
  private static Pivot lopsided(double estimate, double error, double up) {
    Reach never = step(40, 100, 0);
    return two(new Reach[] {never, step(1.5, up, 0)}, new Reach[] {never, step(0.5, 0.3, 0)}, 0)
        .of(Gradient.ofDifference(1, 0), new Wald(estimate, error, 20));
  }

  @Test
  void theStatisticIsTheCriticalValueAtWhichTheIntervalFirstHoldsTheNull() {
    Pivot pivot = lopsided(0.1 + 0.2, 1, 4);
    assertEquals(0, pivot.limit(-1, 2));
    assertEquals(4.3, pivot.limit(1, 2), 1e-12);
    assertArrayEquals(
        new double[] {0.5, 0.5, 0, -1.5, -1.5, -40},
        DoubleStream.of(0, 0.2, 0.3, 1, 4.3, 4.4).map(pivot::statistic).toArray(),
        1e-12);
    assertEquals(20, pivot.df());
  }

  @Test
  void aJointTestWidensTheErrorToTheLongerSideIfThatIsFinite() {
    assertEquals(8 / 1.959963984540054, lopsided(1, 0.5, 4).widening(), 1e-12);
    assertEquals(1, lopsided(1, 3, 4).widening());
    assertEquals(1, lopsided(1, 0, 4).widening());
    assertEquals(1, lopsided(1, 0.5, POSITIVE_INFINITY).widening());
    assertTrue(lopsided(1, 0.5, 4).hasStandardError());
    assertFalse(lopsided(1, 0.5, POSITIVE_INFINITY).hasStandardError());
  }
}
