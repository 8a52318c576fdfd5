package io.github.crossestimation.estimand;

import static io.github.crossestimation.Expected.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Designs;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.RowCells;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The column that learners predict in place of an outcome's first, worked by hand. */
class LinearizationTest {
  private static final Linearization OF_THREE =
      new Linearization(new double[][] {{2, 3}, {10, -1}});
  private static final int[] ARM = {0, 0, 1, 1};
  private static final Design DESIGN =
      Experiment.of(Covariates.none(4), new double[4], ARM).design();

  /** The arms' ratios are 2 and 3, and leave residuals of 1 and of 2 to either side. */
  private static final List<double[]> RATIO =
      List.of(new double[] {3, 5, 4, 14}, new double[] {1, 3, 2, 4});

  private static JointMeans means(List<double[]> columns) {
    return JointMeans.of(RowCells.byBlock(DESIGN).unadjusted(columns));
  }

  @Test
  void eachArmTakesItsOwnMultiplesOffTheFirstColumn() {
    List<double[]> columns = List.of(new double[] {1, 2}, new double[] {3, 4}, new double[] {5, 6});
    assertArrayEquals(
        new double[] {1 - 6 - 50, 2 - 12 + 6}, OF_THREE.apply(columns, new int[] {0, 1}));
    assertArrayEquals(
        new double[] {1 + 6 + 50, 2 + 12 - 6}, OF_THREE.undo(columns, new int[] {0, 1}));
    assertArrayEquals(new double[] {1, 2}, columns.get(0));
  }

  @Test
  void predictionsGetTheMultiplesBackAndColumnsLeftOffCountAsZero() {
    List<double[][]> byArm =
        List.of(new double[][] {{1}, {2}}, new double[][] {{3}, {4}}, new double[][] {{5}, {6}});
    assertArrayEquals(new double[][] {{57}, {8}}, OF_THREE.undo(byArm));
    assertArrayEquals(new double[][] {{7}, {14}}, OF_THREE.undo(byArm.subList(0, 2)));
    assertArrayEquals(new double[][] {{1}, {2}}, Linearization.none(1, 2).undo(byArm));
  }

  @Test
  void aRatioTakesOffEachArmsRatioTimesTheDenominator() {
    Linearization found = new Ratio().linearize(means(RATIO));
    assertArrayEquals(new double[] {2, 3}, found.multiples()[0], 1e-14);
    assertEquals(1 + 4, found.variance(means(RATIO)), 1e-13);
    assertArrayEquals(
        new double[] {0.4, -0.4, -0.8, 0.8}, new Ratio().influenceOnArm(RATIO, DESIGN), 1e-14);
  }

  /** The weighted ratios are 14 / 6 and 3, and the weighted denominators add up to 12. */
  @Test
  void aRowsInfluenceOnARatioFollowsTheWeights() {
    Design weighted = DESIGN.withWeights(new double[] {1.5, 0.5, 1, 1});
    assertArrayEquals(
        new double[] {8 / 27.0, -8 / 9.0, -8 / 9.0, 8 / 9.0},
        new Ratio().influenceOnArm(RATIO, weighted),
        1e-14);
  }

  @Test
  void aConstantRatioHasNoInfluenceAndOneWithNoExposureIsRefused() {
    double[] exposure = {0.1, 0.7, 0.3, 1.1};
    double[] thirds = Arrays.stream(exposure).map(value -> value / 3).toArray();
    assertArrayEquals(
        new double[4], new Ratio().influenceOnArm(List.of(thirds, exposure), DESIGN), 1e-300);
    List<double[]> none = List.of(exposure, new double[] {1, 1, 0, 0});
    assertRefused("zero in arm \"1\"", () -> new Ratio().influenceOnArm(none, DESIGN));
    assertRefused(
        "zero in every row",
        () -> new Ratio().influenceOnArm(List.of(exposure, new double[4]), Designs.oneArm(4)));
    assertArrayEquals(
        new double[] {0.4, 0}, new Ratio().linearize(means(none)).multiples()[0], 1e-14);
  }

  /** Assignment moves the outcome by 5, and take-up by 0.5 with a variance of 0.25. */
  @Test
  void theEffectOnCompliersIsShrunkByTheFirstStagesNoise() {
    Estimand compliers = new ComplierEstimand(new Mean());
    assertArrayEquals(
        new double[] {5, 5},
        compliers.linearize(means(List.of(RATIO.get(0), new double[] {0, 0, 0, 1}))).multiples()[0],
        1e-14);
    assertArrayEquals(
        new double[2],
        compliers.linearize(means(List.of(RATIO.get(0), new double[4]))).multiples()[0]);
  }

  @Test
  void severalComparisonsAreLearntAsOneColumnInWhichControlsHaveTheirAverage() {
    List<double[]> columns =
        PairwiseEstimand.columns(
            List.of(new double[] {1, 5, 0}, new double[] {3, 0, 7}), new int[] {0, 1, 2});
    assertArrayEquals(new double[][] {{2, 5, 7}, {1, 5, 0}, {3, 0, 7}}, columns.toArray());
  }
}
