package io.github.crossestimation.infer;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The searches behind the score intervals, on functions whose roots are known. */
class BisectionTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 0.3, 1, 17, 4e12})
  void bothSearchesFindAPositiveNumberOfAnySize(double root) {
    assertEquals(root, Bisection.first(at -> at >= root), 1e-13 * root);
    assertEquals(root, Bisection.root(at -> Math.log1p(at / root) - Math.log(2)), 1e-13 * root);
  }

  @Test
  void aConditionThatNeverHoldsGivesAHugeNumberAndOneThatAlwaysDoesGivesZero() {
    assertEquals(Math.pow(2, 60), Bisection.first(at -> false));
    assertEquals(Math.pow(2, 60), Bisection.root(at -> -1));
    assertEquals(0, Bisection.first(at -> true), 1e-18);
    assertEquals(0, Bisection.root(at -> 1));
    assertEquals(0, Bisection.root(at -> at));
  }

  @Test
  void aSearchBetweenTwoNumbersEndsAtTheHigherIfTheConditionNeverHolds() {
    assertEquals(-2.5, Bisection.between(-7, 3, at -> at >= -2.5), 1e-15);
    assertEquals(3, Bisection.between(-7, 3, at -> false));
  }
}
