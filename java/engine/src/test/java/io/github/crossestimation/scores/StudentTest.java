package io.github.crossestimation.scores;

import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** Student's t, against the closed forms of one and two degrees of freedom. */
class StudentTest {
  @Test
  void oneDegreeOfFreedomIsCauchysAndInfinitelyManyTheNormal() {
    assertEquals(Math.sqrt(3), Student.quantile(5 / 6.0, 1), 1e-11);
    assertEquals(1 / 3.0, Student.pValue(-Math.sqrt(3), 1), 1e-12);
    assertEquals(1.959963984540054, Student.quantile(0.975, POSITIVE_INFINITY), 1e-12);
    assertEquals(0.05, Student.pValue(-1.959963984540054, POSITIVE_INFINITY), 1e-12);
    assertEquals(NaN, Student.pValue(NaN, 5));
  }

  /** On two degrees of freedom the p-value is 1 - t / sqrt(2 + t^2). */
  @Test
  void aMatchingStatisticKeepsItsSignAndItsPValueShortOfTheFarTail() {
    assertEquals(Math.sqrt(2 / 3.0), Student.matching(1, 1, 2), 1e-11);
    assertEquals(-1, Student.matching(-Math.sqrt(2 / 3.0), 2, 1), 1e-11);
    assertEquals(1.7, Student.matching(1.7, 9, 9));
    assertEquals(12, Student.matching(12, POSITIVE_INFINITY, 5));
  }
}
