package io.github.crossestimation.infer;

import static io.github.crossestimation.Expected.assertRefused;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What follows from effects and their covariance alone, on figures that are given by hand. */
class EffectTableTest {
  private static final double Z = 1.959963984540054;

  private static Inference normal(Scale scale, double value, double error) {
    return new Inference("t", scale, value, error * error, POSITIVE_INFINITY);
  }

  /** The rows are independent, and the first is a difference of shares. */
  private static EffectTable table(Inference... rows) {
    double[][] covariance = new double[rows.length][rows.length];
    IntStream.range(0, rows.length).forEach(k -> covariance[k][k] = rows[k].variance());
    return new EffectTable(
        IntStream.range(0, rows.length)
            .mapToObj(k -> new ArmEffects.Group("y" + k, "", "overall"))
            .toList(),
        List.of(rows),
        covariance,
        0.95,
        BitSet.valueOf(new long[] {1}));
  }

  private static Bounds.Row bounds(
      double lower, double lowerError, double upper, double upperError) {
    return Bounds.Row.of(
        "y",
        table(
            normal(Scale.DIFFERENCE, lower, lowerError),
            normal(Scale.DIFFERENCE, upper, upperError)),
        0,
        1,
        0.95);
  }

  @Test
  void boundsThatAreFarApartGetOneSidedLimits() {
    Bounds.Row found = bounds(1, 0.1, 9, 0.2);
    assertArrayEquals(
        new double[] {1 - 0.16448536269515, 9 + 2 * 0.16448536269515},
        new double[] {found.low(), found.high()},
        1e-10);
  }

  @Test
  void boundsThatCrossMeetInTheMiddleAndGetTwoSidedLimits() {
    Bounds.Row found = bounds(3, 0.1, 1, 0.2);
    assertArrayEquals(
        new double[] {2, 2, 2 - 0.1 * Z, 2 + 0.2 * Z},
        new double[] {found.lower(), found.upper(), found.low(), found.high()},
        1e-10);
    assertEquals(NaN, bounds(1, NaN, 3, 0.2).high());
  }

  @Test
  void theCovarianceIsOnTheReportedScaleAndUnknownBesideAnUnknownEffect() {
    EffectTable table =
        table(
            normal(Scale.DIFFERENCE, 0.2, 0.5),
            normal(Scale.RATIO, Math.log(3), 2),
            normal(Scale.DIFFERENCE, 1, NaN));
    assertArrayEquals(
        new double[] {0.25, 0, NaN, 0, 36, NaN, NaN, NaN, NaN},
        Arrays.stream(table.covarianceMatrix()).flatMapToDouble(Arrays::stream).toArray(),
        1e-12);
    assertEquals(4, table.variance(1));
    assertEquals(Scale.RATIO, table.scaleOfRow(1));
    assertFalse(table.isScored(0));
    assertRefused("different scales", () -> table.against(Hypothesis.greaterThan(0.5)));
  }

  @Test
  void twoSharesCannotDifferByOneButOtherOutcomesCan() {
    EffectTable table =
        table(normal(Scale.DIFFERENCE, 0.2, 0.5), normal(Scale.DIFFERENCE, 0.2, 0.5));
    assertRefused("give -0.05", () -> table.against(Hypothesis.greaterThan(-5)));
    assertRefused("between -1 and 1", () -> table.against(Hypothesis.lessThan(1)));
    assertEquals(
        2,
        table.against("y0", Hypothesis.greaterThan(-0.8)).rows().get(0).effect().statistic(),
        1e-12);
    assertEquals(
        10,
        table.against("y1", Hypothesis.greaterThan(-4.8)).rows().get(1).effect().statistic(),
        1e-12);
  }

  @Test
  void maxTOfIndependentTestsIsSidaksRuleAndLeavesOutThoseWithNoPValue() {
    EffectTable table =
        table(
            normal(Scale.DIFFERENCE, -Z, 1),
            normal(Scale.DIFFERENCE, 0, 0),
            normal(Scale.DIFFERENCE, -9, 1));
    List<EffectTable.Row> rows = table.adjusted(Multiplicity.MAX_T);
    assertEquals(1 - 0.95 * 0.95, rows.get(0).effect().pValue(), 2e-4);
    assertEquals(NaN, rows.get(1).effect().pValue());
    // Far in the tail, the adjustment is Bonferroni's.
    assertEquals(2, rows.get(2).effect().pValue() / table.rows().get(2).effect().pValue(), 1e-12);
    assertEquals(
        1 - 0.975 * 0.975,
        table.against(Hypothesis.lessThan(0)).adjusted(Multiplicity.MAX_T).get(0).effect().pValue(),
        2e-4);
    assertEquals(
        List.of(table.rows().get(0)),
        table.adjusted(Multiplicity.MAX_T, row -> row.outcome().equals("y0")));
    assertRefused(
        "different directions",
        () ->
            table
                .against(Hypothesis.lessThan(0))
                .against("y0", Hypothesis.greaterThan(0))
                .adjusted(Multiplicity.MAX_T));
  }

  @Test
  void anUnknownEffectHasNoLimitEvenOnASideThatIsNotTested() {
    Effect found =
        table(normal(Scale.DIFFERENCE, NaN, NaN))
            .against(Hypothesis.greaterThan(0))
            .rows()
            .get(0)
            .effect();
    assertEquals(List.of(NaN, NaN), List.of(found.low(), found.high()));
  }
}
