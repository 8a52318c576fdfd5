package io.github.crossestimation.missing;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.Expected.assertSays;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Findings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sequential AIPW over three visits. The values are from plain R, in missing.R. */
class DropoutTest {
  /** The model of staying ends within 0.001 standard errors of its optimum, and R's runs on. */
  private static final Expected EXPECTED = Expected.from("missing").within(1e-4);

  static List<String> designs() {
    return EXPECTED.designs("dropout");
  }

  private static Study visits(StoredTrial trial, String... covariates) {
    return trial
        .study(trial.covariates(covariates))
        .withOutcome(trial.mean("week1"))
        .withOutcome(trial.mean("week2"))
        .withOutcome(trial.mean("week3"))
        .withDropoutModelled();
  }

  @ParameterizedTest
  @MethodSource("designs")
  void eachVisitIsReplacedByItsAipwFormFromTheLastBack(String design) {
    StoredTrial trial = StoredTrial.of(design);
    Study study = visits(trial, "x1", "x3");
    EXPECTED.check("dropout/" + design, PLAIN.analyse(study));
    EXPECTED.check("dropout/" + design + "/adjusted", trial.adjusting(PLAIN).analyse(study));
  }

  @Test
  void largeBlocksWithNoRoomForIndicatorsEnterByTheirMeans() {
    EXPECTED.check(
        "dropout/crowded blocks",
        PLAIN.analyse(visits(StoredTrial.of("blocks"), "x1", "x2", "x3", "x4", "weight")));
  }

  @Test
  void visitsOutOfOrderDrawAWarningAndOneVisitIsRefused() {
    StoredTrial trial = StoredTrial.of("simple");
    Study last = trial.study().withOutcome(trial.mean("week3")).withDropoutModelled();
    assertSays("time order", PLAIN.analyse(last.withOutcome(trial.mean("y"))).warnings());
    assertEquals(List.of(), PLAIN.analyse(visits(trial, "x1")).warnings());
    assertRefused("two or more visits", () -> PLAIN.analyse(last));
  }

  @Test
  void notesSayWhereTheModelsLackRows() {
    assertEquals(
        List.of(),
        PLAIN.analyse(visits(StoredTrial.of("simple"), "x1")).notes().stream()
            .filter(note -> note.contains("models of dropout"))
            .toList());
    assertSays("blocks have too few", PLAIN.analyse(visits(StoredTrial.of("pairs"), "x1")).notes());
    Study tiny =
        Study.of(Covariates.none(8), new int[] {0, 0, 0, 0, 1, 1, 1, 1})
            .withOutcome(Outcome.of("first", new double[] {1, 2, 3, 5, 2, 4, 7, 8}))
            .withOutcome(Outcome.of("last", new double[] {Double.NaN, 1, 2, 6, 3, 4, 8, 9}));
    Findings found = PLAIN.analyse(tiny.withDropoutModelled());
    assertSays("Too few rows stayed", found.notes());
    // With no room for a column, the three controls who stayed stand for all four.
    assertEquals(6 - 3, found.effects().rows().get(1).effect().estimate(), 1e-12);
  }
}
