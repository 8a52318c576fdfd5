package io.github.crossestimation.estimand;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Rows;
import io.github.crossestimation.infer.RareValues;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which arms are nearly all one value, and how their variances grow, worked by hand. */
class SparseArmsTest {
  private static final List<RareValues.Arm> NEITHER =
      List.of(RareValues.Arm.NONE, RareValues.Arm.NONE);

  /** The control's four rows come first. They have a variance of 3.5 and a third moment of 4.5. */
  private static SparseArms beside(double... treated) {
    double[] outcomes =
        DoubleStream.concat(DoubleStream.of(1, 2, 3, 6), Arrays.stream(treated)).toArray();
    Rows rows = new Rows(outcomes.length);
    return new SparseArms(
        outcomes, rows.numbers(row -> 0.5), rows.codes(row -> row < 4 ? 0 : 1), 1);
  }

  private static void assertArms(List<RareValues.Arm> found, double... expected) {
    assertArrayEquals(expected, new RareValues(found).numbers(), 1e-12);
  }

  /** The treated have a mean of 3 and a variance of 3, so the ends are 2 and 3 away, or 5 and 7. */
  @Test
  void aSparseArmMovesTowardTheEndsAndAnotherFollowsItsSkew() {
    SparseArms arms = beside(6, 2, 2, 2);
    assertArms(arms.describe(), 4, 3.5, 9 / 7.0, -9 / 7.0, 4, 3, 2 - 3 / 2.0, 3 - 3 / 3.0);
    assertArms(
        arms.describe(new double[] {-2, 10}),
        4,
        3.5,
        9 / 7.0,
        -9 / 7.0,
        4,
        3,
        5 - 3 / 5.0,
        7 - 3 / 7.0);
  }

  @Test
  void anArmAtAnEndCannotMoveBeyondIt() {
    assertArms(beside(9, 9).describe(), 4, 3.5, 9 / 7.0, -9 / 7.0, 2, 0, 8, 0);
  }

  @ParameterizedTest
  @CsvSource({"30, 9, true", "30, 10, false", "9, 4, true", "8, 4, false"})
  void anArmIsSparseWithAMajorityAtOneValueAndUnderTenRowsElsewhere(
      int rows, int others, boolean sparse) {
    assertEquals(
        sparse,
        !NEITHER.equals(
            beside(new Rows(rows).numbers(row -> row < others ? row + 1 : 0)).describe()));
    assertEquals(
        sparse,
        !NEITHER.equals(
            beside(new Rows(rows).numbers(row -> row < rows - others ? 0 : row)).describe()));
  }

  /** One row holds 6 of the control's weight of 8, and Kish's number is 64 / 38. */
  @Test
  void theMajorityIsByWeightAndOtherRowsDoNotCount() {
    SparseArms arms =
        new SparseArms(
            new double[] {4, 0, 4, 99, 1, 3, -99},
            new double[] {1, 6, 1, 0, 1, 1, 1},
            new int[] {0, 0, 0, 0, 2, 2, 1},
            2);
    assertArms(arms.describe(), 64 / 38.0, 3, 2, -2, 2, 1, 0, 0);
  }

  @Test
  void armsWithOneValueBetweenThemOrWithNoRowsAreLeftToWald() {
    int[] arm = {0, 0, 1, 1};
    assertEquals(
        NEITHER,
        new SparseArms(new double[] {2, 2, 2, 2}, new double[] {1, 1, 1, 1}, arm, 1).describe());
    assertEquals(
        NEITHER,
        new SparseArms(new double[] {1, 1, 2, 2}, new double[] {0, 0, 1, 1}, arm, 1).describe());
    assertEquals(
        NEITHER,
        new SparseArms(new double[] {1, 1, 2, 2}, new double[] {1, 1, 0, 0}, arm, 1).describe());
  }
}
