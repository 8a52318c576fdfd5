package io.github.crossestimation.infer;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Families of tests. The values are from p.adjust and mvtnorm, in comparisons.R. */
class MultiplicityTest {
  private static final Expected EXPECTED = Expected.from("comparisons");

  private static EffectTable family() {
    StoredTrial trial = StoredTrial.of("three arms");
    Study study = trial.study();
    for (String outcome : List.of("y", "orders", "sessions", "x4")) {
      study = study.withOutcome(trial.mean(outcome));
    }
    return PLAIN.analyse(study).effects();
  }

  @ParameterizedTest
  @EnumSource(names = "MAX_T", mode = EnumSource.Mode.EXCLUDE)
  void anAdjustmentIsThatOfPAdjust(Multiplicity method) {
    EXPECTED.check(
        "adjusted/" + method,
        family().adjusted(method).stream().mapToDouble(row -> row.effect().pValue()));
    // These p-values lie close together, so that no two methods agree.
    double[] ladder = {0.04, 0.002, 0.6, 0.03, 0.011, 0.035, 0.2, 0.012, 0.9};
    EXPECTED.check(
        "ladder/" + method,
        new Family(method, ladder, new double[9][9], new boolean[9], 2).adjusted());
  }

  /** Both sides are Monte Carlo integrals, each with an error of about 0.001. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void maxTIsTheTailOfTheLargestOfCorrelatedNormals(int tails) {
    EffectTable table = tails == 2 ? family() : family().against(Hypothesis.greaterThan(0));
    List<EffectTable.Row> rows = table.adjusted(Multiplicity.MAX_T);
    EXPECTED
        .within(2e-3)
        .check("max t/" + tails, rows.stream().mapToDouble(row -> row.effect().pValue()));
    EXPECTED
        .within(3e-4)
        .check("max t limits/" + tails, rows.stream().mapToDouble(row -> row.effect().low()));
  }

  @Test
  void aFamilyOfOneOutcomeCountsOnlyItsOwnTests() {
    EffectTable table = family();
    List<EffectTable.Row> rows =
        table.adjusted(Multiplicity.BONFERRONI, row -> row.outcome().equals("y"));
    assertEquals(2, rows.size());
    assertEquals(
        2 * EXPECTED.values("pairwise/three arms")[4], rows.get(0).effect().pValue(), 1e-10);
    assertRefused(
        "equivalence", () -> table.against(Hypothesis.between(-1, 1)).adjusted(Multiplicity.MAX_T));
  }

  /** The covariance does not describe Woodruff's tests, so two copies of one get Sidak's rule. */
  @Test
  void maxTTakesTestsOfQuantilesAsIndependentAndOthersAsCorrelated() {
    StoredTrial trial = StoredTrial.of("simple");
    List<Function<String, Outcome>> kinds =
        List.of(
            name -> Outcome.quantile(name, trial.column("y"), 0.4),
            name -> Outcome.of(name, trial.column("bought")),
            name -> Outcome.winProbability(name, trial.column("grade")),
            name -> Outcome.hazardRatio(name, trial.column("time"), trial.column("event")));
    for (int k = 0; k < kinds.size(); k++) {
      EffectTable table =
          PLAIN
              .analyse(
                  trial
                      .study()
                      .withOutcome(kinds.get(k).apply("a"))
                      .withOutcome(kinds.get(k).apply("b")))
              .effects();
      double alone = table.rows().get(0).effect().pValue();
      assertEquals(
          k == 0 ? alone * (2 - alone) : alone,
          table.adjusted(Multiplicity.MAX_T).get(0).effect().pValue(),
          0.01 * alone);
    }
  }
}
