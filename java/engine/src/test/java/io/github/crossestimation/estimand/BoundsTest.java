package io.github.crossestimation.estimand;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Bounds;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Lee's and Manski's bounds. The values are from plain R, in bounds.R. */
class BoundsTest {
  private static final Expected EXPECTED = Expected.from("bounds");
  private static final StoredTrial SIMPLE = StoredTrial.of("simple");

  static List<String> designs() {
    return EXPECTED.designs("lee");
  }

  private static Study study(StoredTrial trial) {
    return trial.study().withOutcome(Outcome.of("y", trial.column("y", "seen")));
  }

  private static DoubleStream figuresOf(List<Bounds.Row> rows) {
    return rows.stream()
        .flatMapToDouble(
            row ->
                DoubleStream.of(
                    row.lower(),
                    row.upper(),
                    row.lowerStandardError(),
                    row.upperStandardError(),
                    row.low(),
                    row.high()));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void leesBoundsTrimTheArmThatIsSeenMore(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.check("lee/" + design, figuresOf(PLAIN.attritionBounds(study(trial)).rows()));
    EXPECTED.check(
        "lee/" + design + "/adjusted",
        figuresOf(trial.adjusting(PLAIN).attritionBounds(study(trial)).rows()));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void manskisBoundsPutTheMissingAtTheEndsOfTheRange(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.check(
        "manski/" + design, figuresOf(PLAIN.attritionBounds(study(trial), 0, 15).rows()));
    EXPECTED.check(
        "manski/" + design + "/adjusted",
        figuresOf(trial.adjusting(PLAIN).attritionBounds(study(trial), 0, 15).rows()));
  }

  @Test
  void rareValuesWidenTheInterval() {
    Study study = SIMPLE.study().withOutcome(Outcome.of("spent", SIMPLE.column("spent", "nearly")));
    EXPECTED.check("rare", figuresOf(PLAIN.attritionBounds(study, 0, 40).rows()));
  }

  @Test
  void eachOutcomeHasItsOwnRowsAndWithNothingMissingTheyAreWelchsInterval() {
    Outcome whole = Outcome.of("whole", SIMPLE.column("y"));
    List<Bounds.Row> rows = PLAIN.attritionBounds(study(SIMPLE).withOutcome(whole)).rows();
    assertEquals(List.of("y", "whole"), rows.stream().map(Bounds.Row::outcome).toList());
    EXPECTED.check("lee/simple", figuresOf(rows.subList(0, 1)));
    double[] welch = Expected.from("means").values("peer/simple");
    assertArrayEquals(
        new double[] {welch[0], welch[0], welch[1], welch[1], welch[5], welch[6]},
        figuresOf(rows.subList(1, 2)).toArray(),
        1e-9);
  }

  @Test
  void aRangeMustHoldTheOutcomesAndTheOutcomeBeAMean() {
    assertRefused("outside its range", () -> PLAIN.attritionBounds(study(SIMPLE), 0, 5));
    assertRefused("range", () -> PLAIN.attritionBounds(study(SIMPLE), 15, 0));
    assertRefused(
        "not supported",
        () ->
            PLAIN.attritionBounds(
                SIMPLE.study().withOutcome(Outcome.quantile("y", SIMPLE.column("y"), 0.5))));
  }
}
