package io.github.crossestimation.estimand;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.Expected.assertSays;
import static io.github.crossestimation.Expected.figures;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Findings;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The win probability. In ranks.R, it comes from all pairs of rows, and wilcox.test is the check.
 */
class WinProbabilityTest {
  private static final Expected EXPECTED = Expected.from("ranks");

  static List<String> designs() {
    return EXPECTED.designs("win");
  }

  private static Outcome wins(StoredTrial trial, String column) {
    return Outcome.winProbability(column, trial.column(column));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void placementsGoThroughEachDesignsFormulaAndTheIntervalIsOnTheLogit(String design) {
    StoredTrial trial = StoredTrial.of(design);
    EXPECTED.checkDesign("win", trial, PLAIN, wins(trial, "grade"));
  }

  @Test
  void theOddsRatioIsTheWinOdds() {
    StoredTrial trial = StoredTrial.of("three arms");
    EXPECTED.checkDesign(
        "odds", trial, PLAIN.withContrast(Contrast.ODDS_RATIO), wins(trial, "grade"));
    Findings found = PLAIN.analyse(trial.study().withOutcome(wins(trial, "grade")));
    assertEquals("logit", found.effects().method(0));
    assertEquals(0.5, found.effects().scale("grade").noEffect());
    assertRefused("not supported", found::compareArms);
  }

  @ParameterizedTest
  @ValueSource(strings = {"three arms", "weights"})
  void anArmThatIsNearlyAllOneValueTakesItsVarianceAtTheNull(String design) {
    StoredTrial trial = StoredTrial.of(design);
    Findings found = PLAIN.analyse(trial.study().withOutcome(wins(trial, "spent")));
    EXPECTED.check("sparse/" + design, found);
    assertEquals("rare", found.effects().method(0));
    double[] arm = trial.column("arm");
    double[] spent = trial.column("spent");
    double[] orders = trial.column("orders");
    Outcome mixed =
        Outcome.winProbability("y", trial.byRow(row -> arm[row] == 0 ? spent[row] : orders[row]));
    EXPECTED.check("sparse control/" + design, PLAIN.analyse(trial.study().withOutcome(mixed)));
  }

  /** The largest variance is p (1 - p) / 9, for the smaller arm, which gives Wilson's limit. */
  @ParameterizedTest
  @ValueSource(ints = {-1, 1})
  void armsThatDoNotOverlapGetTheLargestVarianceThatIsPossible(int sign) {
    int[] arm = IntStream.range(0, 25).map(row -> row < 16 ? 0 : 1).toArray();
    Outcome outcome =
        Outcome.winProbability(
            "y", IntStream.range(0, 25).mapToDouble(row -> sign * row).toArray());
    Findings found = PLAIN.analyse(Study.of(Covariates.none(25), arm).withOutcome(outcome));
    double limit = 9 / (9 + Math.pow(1.959963984540054, 2));
    assertArrayEquals(
        new double[] {
          sign > 0 ? 1 : 0,
          Double.NaN,
          3 * sign,
          Double.POSITIVE_INFINITY,
          0.00269979606326,
          sign > 0 ? limit : 0,
          sign > 0 ? 1 : 1 - limit
        },
        figures(found.effects().rows().get(0).effect()),
        1e-10);
    assertSays("do not overlap", found.notes());
  }
}
