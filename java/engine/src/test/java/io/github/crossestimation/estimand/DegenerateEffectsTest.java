package io.github.crossestimation.estimand;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.Linearized;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.RowCells;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Effects whose data leave little or nothing to estimate, worked by hand. */
class DegenerateEffectsTest {
  private static final Rows ROWS = new Rows(8);

  /** The arms' means are 2 and 6, and the variance of their difference is 2 / 3 + 2 / 3. */
  private static final double[] Y = {0, 2, 2, 4, 4, 6, 6, 8};

  private static Study study(Outcome outcome) {
    return ROWS.study(Covariates.none(8), row -> row / 4).withOutcome(outcome);
  }

  @Test
  void takeUpThatAssignmentDidNotMoveLeavesOnlyTheTestOfTheOutcome() {
    Effect found =
        Rows.first(
            PLAIN.analyse(study(Outcome.of("y", Y)).withTakeUp(ROWS.numbers(row -> row % 2))));
    assertArrayEquals(
        new double[] {NaN, 4 / Math.sqrt(4 / 3.0), NEGATIVE_INFINITY, POSITIVE_INFINITY},
        new double[] {found.estimate(), found.statistic(), found.low(), found.high()},
        1e-12);
  }

  /** With all events at one time, Breslow's ratio is that of the arms' shares of weight ended. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 0.01, 0.3, 1, 20, 1e6})
  void coxsFitReachesARatioHoweverFarItIsFromOne(double weight) {
    TwoArmCox cox =
        new TwoArmCox(
            Ties.of(new double[] {1, 2, 1, 2}, 0),
            null,
            new double[] {1, 0, 1, 0},
            new int[] {0, 0, 1, 1},
            new double[] {1, weight, 1, 1 / weight});
    assertEquals(Math.log(weight), cox.logHazardRatio(false), 1e-9);
  }

  @Test
  void armsWhoseEventsAllComeAfterTheOtherHasLeftHaveNoHazardRatio() {
    Outcome late =
        Outcome.hazardRatio(
            "t", ROWS.numbers(row -> 1 + row), ROWS.numbers(row -> row < 4 ? 0 : 1));
    assertRefused("no events while two arms are at risk", () -> PLAIN.analyse(study(late)));
  }

  @Test
  void aRatioNeedsADenominatorThatIsStillPositiveOnceAdjusted() {
    Design design = Experiment.of(Covariates.none(8), Y, ROWS.codes(row -> row / 4)).design();
    JointMeans means =
        JointMeans.of(
            RowCells.byBlock(design).unadjusted(List.of(Y, ROWS.numbers(row -> row < 4 ? 4 : -1))));
    IntFunction<Linearized> value =
        arm ->
            new Ratio().value(means, column -> means.keys().entry(column, arm), List.of("a", "b"));
    assertEquals(0.5, value.apply(0).value(), 1e-15);
    assertArrayEquals(new double[] {0.25, -0.125}, value.apply(0).gradient().slopes(), 1e-15);
    assertRefused("negative once adjusted in arm \"b\"", () -> value.apply(1));
  }

  @Test
  void leesBoundsNeedAnOutcomeInEachArm() {
    Design design = Experiment.of(Covariates.none(8), Y, ROWS.codes(row -> row / 4)).design();
    Response response =
        new LeeBound(1)
            .influenceColumns(
                List.of(Y, ROWS.numbers(row -> row < 4 ? 1 : 0)), design, PropensityWeights.NONE);
    JointMeans means = JointMeans.of(RowCells.byBlock(design).unadjusted(response.columns()));
    assertRefused(
        "No outcome was seen in arm \"b\"",
        () -> response.estimand().effect(means, 1, Contrast.DIFFERENCE, List.of("a", "b")));
  }
}
