package io.github.crossestimation.scores;

import static io.github.crossestimation.Expected.figures;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.Findings;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A mean's effect in every design. The values are from means.R: estimatr, t.test and plain R. */
class DesignsTest {
  private static final Expected EXPECTED = Expected.from("means");

  static List<String> designs() {
    return StoredTrial.designs();
  }

  @ParameterizedTest
  @MethodSource("designs")
  void aDifferenceHasItsDesignsVarianceAndDegreesOfFreedom(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.checkDesign("difference", trial, PLAIN, trial.mean("y"));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void aRatioOfMeansIsTestedOnTheLogScale(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.checkDesign("ratio", trial, PLAIN.withContrast(Contrast.RATIO), trial.mean("y"));
  }

  /** With weights alone, or in blocks, only the first three figures are meant to be estimatr's. */
  @ParameterizedTest
  @CsvSource({
    "simple, 7",
    "pairs, 7",
    "clusters, 7",
    "weighted clusters, 7",
    "weights, 3",
    "weighted blocks, 3"
  })
  void withNoCovariatesItIsThePeersDifferenceInMeans(String design, int count) {
    StoredTrial trial = StoredTrial.of(design);
    Effect found =
        PLAIN.analyse(trial.study().withOutcome(trial.mean("y"))).effects().rows().get(0).effect();
    EXPECTED.check("peer/" + design, Arrays.copyOf(figures(found), count));
  }

  @Test
  void aLiftAndAnOddsRatioFollowTheDeltaMethod() {
    StoredTrial trial = StoredTrial.of("three arms");
    CrossEstimation lift = PLAIN.withContrast(Contrast.LIFT).withConfidenceLevel(0.8);
    EXPECTED.check(
        "lift at 80%", trial.adjusting(lift).analyse(trial.study().withOutcome(trial.mean("y"))));
    double[] orders = trial.column("orders");
    double[] sessions = trial.column("sessions");
    Outcome share = Outcome.of("share", trial.byRow(row -> orders[row] / sessions[row]));
    EXPECTED.check(
        "odds ratio of a share",
        PLAIN.withContrast(Contrast.ODDS_RATIO).analyse(trial.study().withOutcome(share)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"weighted blocks", "blocks of clusters"})
  void effectsThatDifferByBlockAddTheVarianceOfTheBlocksShares(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.check(
        "shares/" + design, PLAIN.analyse(trial.study().withOutcome(trial.mean("by_site"))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"simple", "pairs", "small blocks"})
  void rowsWithNoOutcomeAreDroppedAndSmallBlocksOfSeveralSizesPooled(String design) {
    StoredTrial trial = StoredTrial.of(design);
    Outcome outcome = Outcome.of("y", trial.column("y", "seen"));
    EXPECTED.check("dropped/" + design, PLAIN.analyse(trial.study().withOutcome(outcome)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 1000})
  void frequenciesGiveWelchsTestOfTheRepeatedRows(int times) {
    StoredTrial trial = StoredTrial.of("simple");
    double[] counts = Arrays.stream(trial.column("copies")).map(count -> times * count).toArray();
    EXPECTED.check(
        "frequencies/" + times,
        PLAIN.analyse(trial.study().withFrequencies(counts).withOutcome(trial.mean("y"))));
  }

  @ParameterizedTest
  @CsvSource({
    "simple, simple",
    "blocks, blocked",
    "pairs, paired",
    "clusters, clustered",
    "blocks of clusters, block-clustered",
    "pairs of clusters, pair-clustered"
  })
  void aResultNamesItsDesign(String design, String name) {
    StoredTrial trial = StoredTrial.of(design);
    Findings found = PLAIN.analyse(trial.study().withOutcome(trial.mean("y")));
    assertEquals(name, found.results().get(0).estimate().settings().design());
  }
}
