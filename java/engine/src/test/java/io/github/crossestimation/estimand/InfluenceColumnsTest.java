package io.github.crossestimation.estimand;

import static io.github.crossestimation.Expected.assertRefused;
import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Designs;
import io.github.crossestimation.data.Experiment;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The columns that each kind of outcome makes of a few rows, worked by hand. */
class InfluenceColumnsTest {
  private static final double[] TIMES = {1, 2, 2, 3, 4};
  private static final double[] EVENTS = {1, 1, 0, 1, 0};

  private static double[] blind(Metric metric, double[]... recorded) {
    return metric
        .influenceColumns(
            List.of(recorded), Designs.oneArm(recorded[0].length), PropensityWeights.NONE)
        .columns()
        .get(0);
  }

  /** The cumulative hazard rises by 1 / 5, 1 / 4 and 1 / 2. */
  @Test
  void withTheArmsHiddenAHazardRatioHasTheLogRankScores() {
    assertArrayEquals(
        new double[] {0.8, 0.55, -0.45, 0.05, -0.95},
        blind(new HazardRatio(false, true), TIMES, EVENTS),
        1e-14);
  }

  @Test
  void withTheArmsHiddenRowsArePlacedAmongAll() {
    assertArrayEquals(
        new double[] {0.1, 0.4, 0.4, 0.7, 0.9}, blind(new WinProbability(), TIMES), 1e-14);
    assertArrayEquals(new double[] {0, 0, 0, 0, 1}, blind(new Quantile(0.8, NaN, NaN), TIMES));
  }

  @Test
  void withNoCensoringBeforeTheHorizonThePseudoValuesAreTheOutcomes() {
    double[] causes = {1, 2, 1, 1, 0};
    assertArrayEquals(
        new double[] {1, 2, 2, 2.5, 2.5}, blind(new RestrictedMean(2.5), TIMES, causes), 1e-14);
    assertArrayEquals(new double[] {0, 0, 0, 1, 1}, blind(new SurvivalAt(2), TIMES, causes), 1e-14);
    assertArrayEquals(
        new double[] {1, 0, 1, 1, 0}, blind(new AalenJohansen(4), TIMES, causes), 1e-14);
    assertArrayEquals(new double[] {1, 1, 1, 1, 1}, blind(new SurvivalAt(0.5), TIMES, causes));
    assertArrayEquals(
        new double[] {0.5, 0.5, 0.5, 0.5, 0.5}, blind(new RestrictedMean(0.5), TIMES, causes));
  }

  @Test
  void aTimeThatIsTheHorizonButForRoundingCountsAsAtIt() {
    List<double[]> recorded =
        List.of(
            new double[] {0.1 + 0.2, 0.3 - 1e-16, 0.2, 0.2, 0.2, 0.4},
            new double[] {1, 0, 0, 1, 2, 1});
    Censoring found = new AalenJohansen(0.3).censoring(recorded);
    assertArrayEquals(new double[] {0.3, 0.3, 0.2, 0.2, 0.2, 0.3}, found.followed());
    assertArrayEquals(new double[] {1, 0, NaN, 1, 0, 0}, found.values());
    assertArrayEquals(
        new double[] {0, 1, NaN, 0, 0, 1}, new SurvivalAt(0.3).censoring(recorded).values());
    assertArrayEquals(
        new int[] {0, 3},
        IntStream.range(0, 6).filter(new AalenJohansen(0.3).events(recorded)).toArray());
  }

  @Test
  void eachKindKnowsTheRangeOfAnArmsValue() {
    double[] seen = {2, 3};
    assertArrayEquals(new double[] {0, 7}, new RestrictedMean(7).range(seen));
    assertArrayEquals(new double[] {0, 1}, new SurvivalAt(7).range(seen));
    assertArrayEquals(new double[] {0, 1}, new AalenJohansen(7).range(seen));
    assertArrayEquals(new double[] {NEGATIVE_INFINITY, POSITIVE_INFINITY}, new Ratio().range(seen));
    assertArrayEquals(seen, new ComplierEstimand(new Mean()).range(seen));
    Response median =
        new Quantile(0.5, -9, 9)
            .influenceColumns(
                List.of(new double[] {4, -9, 5, 1}), Designs.oneArm(4), PropensityWeights.NONE);
    assertArrayEquals(new double[] {NEGATIVE_INFINITY, 5}, median.estimand().range(seen));
  }

  @Test
  void anOutcomeAmongCompliersKeepsItsOwnEventsAndCensoring() {
    List<double[]> recorded = List.of(TIMES, EVENTS, new double[] {0, 0, 1, 1, 1});
    Compliers timed = new Compliers(new RestrictedMean(2.5));
    assertArrayEquals(
        new double[] {1, 2, NaN, 2.5, 2.5},
        Objects.requireNonNull(timed.censoring(recorded)).values());
    assertArrayEquals(
        new int[] {0, 1}, IntStream.range(0, 5).filter(timed.events(recorded)).toArray());
    assertTrue(timed.kind().is(Kind.Property.TIME_TO_EVENT));
    assertNull(timed.momentForm());
    assertEquals(2, Objects.requireNonNull(new Compliers(new Mean()).momentForm()).columnCount());
  }

  /** The first block has three arms, and the second lacks arm 2. They weigh 10 and 5. */
  @Test
  void aRowWeighsItsShareOfItsCellTimesItsBlocksShareOfTheScope() {
    Design design =
        Experiment.of(
                Covariates.none(15),
                new double[15],
                new int[] {0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 0, 0, 0, 1, 1})
            .withBlocks(new Rows(15).codes(row -> row / 10))
            .design();
    Rows rows = new Rows(15);
    assertArrayEquals(
        rows.numbers(row -> row < 2 ? 1 / 3.0 : row < 10 ? 1 / 6.0 : row < 13 ? 1 / 9.0 : 1 / 6.0),
        ArmWeights.of(design, ArmWeights.scope(design, 1)),
        1e-15);
    assertArrayEquals(
        rows.numbers(row -> row < 2 ? 0.5 : row < 10 ? 0.25 : 0),
        ArmWeights.of(design, ArmWeights.scope(design, 2)),
        1e-15);
    assertArrayEquals(
        new double[] {0.25, 0.75, 0, 0.2, 0.2, 0.6, 0, 0, 0, 0, 0, 0, 0, 0, 0},
        ArmWeights.of(
            design,
            ArmWeights.scope(design, 2),
            new double[] {1, 3, 0, 2, 2, 6, 0, 0, 0, 0, 1, 1, 1, 1, 1}),
        1e-15);
  }

  @Test
  void aStoredSummaryNamesItsKindOfOutcome() {
    assertEquals(new Ratio(), MomentKind.named("ratio").metric());
    assertEquals(new Mean(), MomentKind.named("mean").metric());
    assertRefused("does not know", () -> MomentKind.named("compliers"));
  }
}
