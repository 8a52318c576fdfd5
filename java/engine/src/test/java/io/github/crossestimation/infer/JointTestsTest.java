package io.github.crossestimation.infer;

import static io.github.crossestimation.StoredTrial.PLAIN;
import static java.lang.Double.NaN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.scores.Gradient;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Joint tests that reduce to one contrast or to none, and what a first stage allows them. */
class JointTestsTest {
  private static final Rows ROWS = new Rows(80);

  private static Findings grouped(IntToDoubleFunction outcome) {
    return PLAIN.analyse(
        ROWS.study(row -> row % 2, ROWS.numbers(outcome))
            .withSubgroups(Factor.of("g", ROWS.codes(row -> row / 40))));
  }

  @Test
  void theInteractionOfTwoSubgroupsRatesIsTheSquareOfTheirComparison() {
    Findings found = grouped(row -> row % 40 < (row < 40 || row % 2 == 0 ? 10 : 30) ? 1 : 0);
    Effect compared = found.compareSubgroups().rows().get(0).effect();
    JointTest test = found.tests().get(1);
    assertEquals(0.5, compared.estimate(), 1e-12);
    assertEquals(Math.pow(compared.statistic(), 2), test.statistic(), 1e-10);
    assertEquals(compared.pValue(), test.pValue(), 1e-10);
    assertEquals(List.of(test), JointTests.ofInteractions(found.joint()));
  }

  @Test
  void aSubgroupWhoseOutcomeIsConstantIsLeftOutAndLeavesNothingToTest() {
    Findings found = grouped(row -> row < 40 ? Math.sin(row) : 7);
    assertEquals(List.of("g = 1"), found.tests().get(1).leftOut());
    assertEquals(NaN, found.tests().get(1).pValue());
    assertEquals(NaN, found.compareSubgroups().rows().get(0).effect().estimate());
  }

  @Test
  void contrastsThatDependOnEachOtherHaveNoTest() {
    JointEffects joint = grouped(row -> row % 3 == 0 ? 1 : 0).joint();
    List<Gradient> twice = List.of(Gradient.of(0), Gradient.of(0).times(2));
    assertEquals(NaN, new JohansenCorrection(joint, twice).johansen());
    assertEquals(
        NaN,
        JointScoreTest.chiSquared(
            Objects.requireNonNull(joint.ofRates(twice)),
            Gradient.covariance(twice, joint.covariance())));
  }

  @ParameterizedTest
  @CsvSource({"3.1, false", "3.2, true", "-3.2, true"})
  void fiellersTestFollowsTheCovarianceFromAFirstStageFOfTen(double statistic, boolean follows) {
    Effect takeUp = new Effect("t", statistic / 10, 0.1, statistic, 20, NaN, NaN, NaN);
    FiellerPivots pivots = new FiellerPivots(new FirstStage(takeUp, takeUp, 0, true));
    Gradient effect = Gradient.ofDifference(1, 0);
    assertEquals(
        follows,
        Objects.requireNonNull(pivots.of(effect, new Wald(1, 0.5, 20))).followsCovariance());
    assertNull(pivots.of(effect, new Wald(1, 0, 20)));
  }

  @Test
  void aContrastIsAgainstTheControlInEitherOrder() {
    assertEquals(2, Pivots.armAgainstControl(Gradient.ofDifference(0, 2)));
    assertEquals(-1, Pivots.weightOfArm(Gradient.ofDifference(0, 2)));
    assertEquals(-1, Pivots.armAgainstControl(Gradient.ofDifference(1, 2)));
  }
}
