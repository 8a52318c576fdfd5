package io.github.crossestimation.missing;

import static io.github.crossestimation.Expected.assertSays;
import static io.github.crossestimation.Expected.figures;
import static io.github.crossestimation.StoredTrial.WALD;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.Findings;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** AIPW for missing outcomes and for censoring. The values are from glm and coxph, in missing.R. */
class ModelledOutcomesTest {
  /** The propensities come from Newton's method, which ends this near its limit. */
  private static final Expected EXPECTED = Expected.from("missing").within(1e-7);

  private static final StoredTrial SIMPLE = StoredTrial.of("simple");

  static List<String> designs() {
    return EXPECTED.designs("modelled");
  }

  static List<String> designsWithFewMissing() {
    return EXPECTED.designs("few missing");
  }

  private static Findings modelled(StoredTrial trial, Outcome outcome) {
    return trial.adjusting(WALD).analyse(trial.study().withOutcome(outcome).withMissingModelled());
  }

  @ParameterizedTest
  @MethodSource("designs")
  void theEffectIsTheCrossFittedDoublyRobustOne(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.check(
        "modelled/" + design, modelled(trial, Outcome.of("y", trial.column("y", "seen"))));
  }

  @ParameterizedTest
  @MethodSource("designsWithFewMissing")
  void withFewMissingThePropensityIsTheArmsShareAndLargeBlocksHaveTheirOwnLevel(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.check(
        "few missing/" + design, modelled(trial, Outcome.of("y", trial.column("y", "nearly"))));
  }

  @Test
  void theUnadjustedEffectIsThatOfTheCompleteCases() {
    Findings found = modelled(SIMPLE, Outcome.of("y", SIMPLE.column("y", "seen")));
    EXPECTED.check(
        "complete cases",
        figures(found.results().get(0).estimate().adjustment().gains().get(0).unadjusted()));
    assertEquals(List.of(), found.warnings());
  }

  @Test
  void bothPartsOfARatioMetricAreModelled() {
    EXPECTED.check(
        "ratio metric",
        modelled(
            SIMPLE,
            Outcome.ratio(
                "r", SIMPLE.column("orders", "seen"), SIMPLE.column("sessions", "seen"))));
  }

  @Test
  void aWinProbabilityModelsThePlacementsOfTheRowsSeen() {
    Effect found =
        modelled(SIMPLE, Outcome.winProbability("y", SIMPLE.column("grade", "nearly")))
            .effects()
            .rows()
            .get(0)
            .effect();
    EXPECTED.check(
        "win probability", found.estimate(), found.standardError(), found.degreesOfFreedom());
  }

  @ParameterizedTest
  @ValueSource(strings = {"three arms", "weighted clusters"})
  void censoringGetsTheInverseWeightsOfCoxsModel(String design) {
    StoredTrial trial = StoredTrial.of(design);
    double[] time = trial.column("time");
    Study study =
        trial
            .study(trial.covariates("x1", "x3"))
            .withOutcome(Outcome.restrictedMean("restricted", time, trial.column("event"), 6))
            .withOutcome(Outcome.survivalAt("survival", time, trial.column("event"), 6))
            .withOutcome(Outcome.incidenceAt("incidence", time, trial.column("cause"), 6, 1));
    EXPECTED.check(
        "censoring/" + design, trial.adjusting(WALD).analyse(study.withMissingModelled()));
  }

  @Test
  void pairsAreToldThatOtherBlocksStandIn() {
    StoredTrial trial = StoredTrial.of("pairs");
    int[] pair = trial.codes("pair");
    int[] seen = trial.codes("seen");
    long thin =
        IntStream.range(0, pair.length)
            .filter(row -> seen[row] == 0)
            .map(row -> pair[row])
            .distinct()
            .count();
    assertSays(
        thin + " of the " + pair.length / 2 + " blocks",
        modelled(trial, Outcome.of("y", trial.column("y", "seen"))).notes());
  }
}
