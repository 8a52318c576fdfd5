package io.github.crossestimation.exact;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.TrialCheck;
import io.github.crossestimation.data.Chunk;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.infer.TrialChecks;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The checks of a trial. The values are from binom.test, chisq.test and plain R, in checks.R. */
class TrialCheckTest {
  private static final Expected EXPECTED = Expected.from("checks");
  private static final TrialCheck CHECK = TrialCheck.withDefaults().withThreads(1);
  private static final StoredTrial SIMPLE = StoredTrial.of("simple");

  private static Study study(StoredTrial trial, String outcome) {
    return trial.study(trial.allCovariates()).withOutcome(trial.mean(outcome));
  }

  private static TrialChecks.Check named(String name, TrialChecks found) {
    return found.checks().stream()
        .filter(check -> check.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static void checkExact(String expected, TrialChecks.Check found) {
    EXPECTED.check(expected, found.statistic(), found.pValue());
  }

  /** The p-value is from 1,999 random assignments, so it is only near that of chi-squared. */
  private static void checkDrawn(String expected, TrialChecks.Check found) {
    assertEquals(EXPECTED.values(expected)[0], found.statistic(), 1e-8);
    assertEquals(EXPECTED.values(expected)[1], found.pValue(), 0.04);
  }

  @Test
  void armSizesGetTheBinomialTestOrPearsons() {
    checkExact("sizes/equal", named("arm sizes", CHECK.check(study(SIMPLE, "y"))));
    checkExact(
        "sizes/planned",
        named("arm sizes", CHECK.withShares(new double[] {2, 1}).check(study(SIMPLE, "y"))));
    checkExact(
        "sizes/three",
        named(
            "arm sizes",
            CHECK
                .withShares(new double[] {4, 3, 2})
                .check(study(StoredTrial.of("three arms"), "y"))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"simple", "small blocks"})
  void balanceAndMissingOutcomesHaveHansenAndBowerssStatistic(String design) {
    TrialChecks found = CHECK.check(study(StoredTrial.of(design), "week3"));
    checkDrawn("balance/" + design, named("balance", found));
    assertEquals(
        EXPECTED.values("missing/" + design)[0],
        named("missing outcomes", found).statistic(),
        1e-8);
    EXPECTED.check(
        "imbalance/" + design,
        found.imbalance().stream().mapToDouble(column -> column.differences().get(1)));
  }

  @Test
  void clustersAreCheckedByTheirTotalsAndTheirSizes() {
    StoredTrial trial = StoredTrial.of("simple");
    checkDrawn(
        "balance/clusters",
        named("balance", CHECK.check(study(trial, "y").withClusters(trial.codes("cluster")))));
  }

  @Test
  void aSummaryIsCheckedByChiSquared() {
    Chunk chunk =
        Chunk.of(SIMPLE.allCovariates(), SIMPLE.labels("arm"))
            .withOutcome(SIMPLE.mean("week3"))
            .withOutcome(SIMPLE.mean("y"));
    TrialChecks found =
        CHECK.check(
            Summarizer.withDefaults()
                .summarize(chunk, LongStream.range(0, SIMPLE.rows()).toArray()),
            "0");
    checkExact("sizes/equal", named("arm sizes", found));
    checkExact("balance/simple", named("balance", found));
    checkExact("missing/simple", named("missing outcomes", found));
    EXPECTED.check(
        "missing rows",
        found.arms().stream().mapToDouble(arm -> arm.missing().get(0).doubleValue()));
  }

  @Test
  void theDominantRowIsTheOneWithMostOfItsArmsVariance() {
    EXPECTED.check(
        "dominant row", named("dominant row", CHECK.check(study(SIMPLE, "views"))).statistic());
  }

  @Test
  void aSoundTrialRaisesNoFlagAndACovariateThatTreatmentChangedDoes() {
    assertFalse(
        CHECK
            .withShares(new double[] {9, 7})
            .check(SIMPLE.study().withOutcome(SIMPLE.mean("y")))
            .anyFlagged());
    TrialChecks.Check found =
        named(
            "balance",
            CHECK.check(SIMPLE.study(SIMPLE.covariates("took")).withOutcome(SIMPLE.mean("y"))));
    assertEquals(List.of(true, 1 / 2000.0), List.of(found.flagged(), found.pValue()));
  }
}
