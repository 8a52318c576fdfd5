package io.github.crossestimation.infer;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.scores.Gradient;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The intervals that take a variance at the null value, in cases that reduce to Wilson's. */
class RareValuesTest {
  /** An arm of 20 rows that are all 0 and could be 1. Moving it raises the effect. */
  private static final RareValues.Arm RISING = new RareValues.Arm(20, 0, 0, 1);

  /** An arm of 30 rows that are all 0 and could be 1. Moving it lowers the effect. */
  private static final RareValues.Arm FALLING = new RareValues.Arm(30, 0, 1, 0);

  private static Pivot pivot(Gradient contrast, Wald wald, RareValues.Arm... arms) {
    return Objects.requireNonNull(new RareValues(List.of(arms)).of(contrast, wald));
  }

  /** The distance x at which x^2 / (error^2 + x (1 - x) / rows) is the squared critical value. */
  private static double wilson(double rows, double error, double critical) {
    double share = critical * critical / rows;
    return (share + Math.sqrt(share * share + 4 * (1 + share) * Math.pow(critical * error, 2)))
        / (2 * (1 + share));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void eachSideReachesAsFarAsTheArmThatCanMoveThere(int sign) {
    Pivot pivot =
        pivot(Gradient.ofDifference(1, 0).times(sign), new Wald(0.3, 0.01, 12), FALLING, RISING);
    assertEquals(0.3 + sign * wilson(20, 0.01, 2), pivot.limit(sign, 2), 1e-12);
    assertEquals(0.3 - sign * wilson(30, 0.01, 2), pivot.limit(-sign, 2), 1e-12);
    assertEquals(
        -sign * 0.2 / Math.sqrt(1e-4 + 0.16 / 20), pivot.statistic(0.3 + sign * 0.2), 1e-10);
    assertEquals(
        sign * 0.2 / Math.sqrt(1e-4 + 0.16 / 30), pivot.statistic(0.3 - sign * 0.2), 1e-10);
    assertEquals(0, pivot.statistic(0.3));
    assertEquals(12, pivot.df());
    double usual = 1.959963984540054;
    assertEquals(wilson(20, 0.01, usual) / (usual * 0.01), pivot.widening(), 1e-10);
  }

  @Test
  void aSideWhoseVarianceWouldShrinkKeepsWaldsLimit() {
    RareValues.Arm shrinking = new RareValues.Arm(20, 0.09, -0.8, 0.8);
    Pivot pivot = pivot(Gradient.ofDifference(1, 0), new Wald(0.3, 0.1, 12), shrinking, shrinking);
    assertEquals(0.1, pivot.limit(-1, 2), 1e-12);
    assertEquals(1.5, pivot.statistic(0.15), 1e-12);
    // Arms that are alike each move by half of the distance.
    assertEquals(-0.2 / Math.sqrt(0.01 + 2 * 0.1 * 0.7 / 20), pivot.statistic(0.5), 1e-12);
  }

  @Test
  void anEffectWithNoErrorIsNotWidenedInJointTests() {
    assertEquals(
        1, pivot(Gradient.ofDifference(1, 0), new Wald(0, 0, 12), FALLING, RISING).widening());
  }

  private static Pivot wins(Wald wald, double units, RareValues.Arm... arms) {
    return new WinProbabilityPivots(new double[] {units}, new RareValues(List.of(arms)))
        .of(Gradient.ofDifference(1, 0), wald);
  }

  /** With no overlap, 9 units would rule out a chance p by the root of 9 (1 - p) / p. */
  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void noWinProbabilityRulesOutMoreThanArmsThatDoNotOverlap(int sign) {
    Pivot pivot =
        wins(
            new Wald(sign * 4, 0.5, POSITIVE_INFINITY),
            9,
            RareValues.Arm.NONE,
            RareValues.Arm.NONE);
    assertEquals(sign * Math.sqrt(9 / 3.0), pivot.statistic(sign * Math.log(3)), 1e-12);
    assertEquals(sign * Math.sqrt(9 * 3.0), pivot.statistic(-sign * Math.log(3)), 1e-12);
    assertEquals(-sign * 2, pivot.statistic(sign * 5), 1e-12);
    assertEquals(sign * Math.log(9 / 4.0), pivot.limit(-sign, 2), 1e-12);
    assertEquals(sign * 5, pivot.limit(sign, 2), 1e-12);
    assertTrue(pivot.followsCovariance());
    assertEquals(1, pivot.widening());
  }

  /** At a chance of one half, an error of 0.04 on the logit is one of 0.01. */
  @Test
  void aWinProbabilitysRareValuesAreOnItsOwnScale() {
    Pivot pivot = wins(new Wald(0, 0.04, POSITIVE_INFINITY), 1000, FALLING, RISING);
    double high = 0.5 + wilson(20, 0.01, 2);
    assertEquals(Math.log(high / (1 - high)), pivot.limit(1, 2), 1e-12);
    assertEquals(-2, pivot.statistic(Math.log(high / (1 - high))), 1e-10);
    assertEquals(POSITIVE_INFINITY, pivot.limit(1, 5));
    assertEquals(
        wilson(20, 0.01, 1.959963984540054) / 0.01959963984540054, pivot.widening(), 1e-10);
    assertFalse(pivot.followsCovariance());
  }
}
