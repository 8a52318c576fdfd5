package io.github.crossestimation.infer;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The table that two paired rates and a variance imply, worked by hand for 50 pairs. */
class TangoIntervalTest {
  private static RateContrasts rates(
      Contrast contrast, double treated, double control, double multiple) {
    double[] rates = {treated, control};
    double[] sizes = {49.5, 49.5};
    double[] divisors = {49, 49};
    return new RateContrasts(
        rates,
        sizes,
        divisors,
        new double[][] {{multiple, -multiple}},
        new EventRates(rates, rates, sizes, divisors, contrast, 1, POSITIVE_INFINITY, true),
        POSITIVE_INFINITY);
  }

  /** {@code ofPairs} is the variance of one pair's difference. */
  private static TangoInterval difference(double treated, double control, double ofPairs) {
    return (TangoInterval) rates(Contrast.DIFFERENCE, treated, control, 1).pivot(ofPairs / 49);
  }

  /** The variance is the share of discordant pairs, less the squared difference. */
  @ParameterizedTest
  @CsvSource({
    "0.5, 0.3, 0.36, 0.4, 0.1, 0.3, 0.2, 50",
    // A variance below that of any table leaves as few discordant pairs as can be.
    "0.5, 0.3, 0.01, 0.5, 0, 0.2, 0.3, 50",
    "0.3, 0.5, 0.01, 0.5, 0.2, 0, 0.3, 50",
    // A variance above that of any table leaves as many as can be, of fewer pairs.
    "0.5, 0.3, 1.52, 0.2, 0.3, 0.5, 0, 25",
    "0.8, 0.7, 2.45, 0, 0.2, 0.3, 0.5, 10",
    // A table with no variance has none to compare with, and keeps its pairs.
    "0, 0, 0.1, 1, 0, 0, 0, 50",
    "1, 0, 0, 0, 0, 1, 0, 50"
  })
  void theTableIsTheNearestThatTheRatesAllow(
      double treated,
      double control,
      double variance,
      double neither,
      double controlAlone,
      double treatedAlone,
      double both,
      double pairs) {
    TangoInterval found = difference(treated, control, variance);
    assertArrayEquals(
        new double[] {neither, controlAlone, treatedAlone, both}, found.table(), 1e-12);
    assertEquals(pairs, found.pairs(), 1e-10);
    double mcNemar =
        treated == control
            ? 0
            : (treated - control) * Math.sqrt(pairs / (treatedAlone + controlAlone));
    assertEquals(mcNemar, found.statistic(0), 1e-6);
  }

  /** The log of the ratio has the variance (b + c) / (p1 p0), in the table's shares. */
  @Test
  void aRatiosVarianceAndAMultiplesGiveTheSameTable() {
    double[] table = {0.4, 0.1, 0.3, 0.2};
    assertArrayEquals(
        table,
        ((TangoInterval) rates(Contrast.RATIO, 0.5, 0.3, 1).pivot(0.4 / 0.15 / 49)).table(),
        1e-12);
    assertArrayEquals(
        table,
        ((TangoInterval) rates(Contrast.DIFFERENCE, 0.5, 0.3, -3).pivot(9 * 0.36 / 49)).table(),
        1e-12);
  }

  /** With no discordant pair, the statistic at a difference d is the root of n d / (1 - d). */
  @Test
  void pairsThatAllAgreeOrAllDifferHaveWilsonsLimits() {
    TangoInterval agreeing = difference(0.3, 0.3, 0);
    assertEquals(4 / 54.0, agreeing.limit(1, 2), 1e-9);
    assertEquals(-4 / 54.0, agreeing.limit(-1, 2), 1e-9);
    TangoInterval differing = difference(1, 0, 0);
    assertEquals(1, differing.limit(1, 2), 1e-9);
    assertEquals(2 * 50 / 54.0 - 1, differing.limit(-1, 2), 1e-9);
  }

  /**
   * Where only the treated have events, the control's likeliest events are in pairs of their own.
   */
  @Test
  void aRatioWithNoEventsInTheControlHasOnlyALowerLimit() {
    Pivot pivot = rates(Contrast.RATIO, 0.2, 0, 1).pivot(0.8 / 0.2 / 49);
    assertEquals(POSITIVE_INFINITY, pivot.limit(1, 2));
    assertEquals(Math.log(10 / 4.0), pivot.limit(-1, 2), 1e-8);
    assertFalse(pivot.hasStandardError());
    assertFalse(pivot.followsCovariance());
    assertTrue(difference(0.5, 0.3, 0.36).followsCovariance());
  }
}
