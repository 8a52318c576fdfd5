package io.github.crossestimation.trial;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.ClassicEstimate;
import io.github.crossestimation.ClassicEstimator;
import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.RandomizationTest;
import io.github.crossestimation.TrialCheck;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.learn.LeastSquares;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Which rows count, and what is said of the rest, in every function that takes rows. */
class RowRulesTest {
  private static final int ROWS = 60;
  private static final CrossEstimation PLAIN =
      CrossEstimation.withDefaults().withLearner(Learner.none());
  private static final int[] LABELLED =
      IntStream.range(0, ROWS).filter(row -> row % 7 > 0).toArray();
  private static final String DROPPED = "Dropped 9 rows with a missing `arm`: 9 with no arm.";

  private final double[] x = new Random(1).doubles(ROWS).toArray();
  private final double[] y = values(row -> 3 * x[row] + Math.sin(row) + row % 2);
  private final String[] arms =
      IntStream.range(0, ROWS)
          .mapToObj(row -> "ab".substring(row % 2, row % 2 + 1))
          .toArray(String[]::new);
  private final String[] withBlanks =
      IntStream.range(0, ROWS)
          .mapToObj(row -> row % 7 > 0 ? arms[row] : row % 2 == 0 ? " \t" : null)
          .toArray(String[]::new);
  private final Covariates covariates = Covariates.none(ROWS).withNumbers("x", x);
  private final Study study = Study.of(covariates, arms, "a");

  private static double[] values(IntToDoubleFunction ofRow) {
    return IntStream.range(0, ROWS).mapToDouble(ofRow).toArray();
  }

  private static void assertSays(String words, Object said) {
    assertTrue(said.toString().contains(words), said.toString());
  }

  private Experiment withoutThoseRows() {
    return Experiment.of(
        Covariates.none(LABELLED.length).withNumbers("x", PlainArrays.pick(x, LABELLED)),
        PlainArrays.pick(y, LABELLED),
        Arrays.stream(LABELLED).map(row -> row % 2).toArray());
  }

  @Test
  void blocksAndFoldsAreGivenForAllTheRowsAndFollowThoseThatCount() {
    int[] blocks = IntStream.range(0, ROWS).map(row -> row / 30).toArray();
    int[] folds = IntStream.range(0, ROWS).map(row -> row / 2 % 3).toArray();
    CrossEstimation ols = PLAIN.withLearner(LeastSquares.separate());
    Experiment given = Experiment.of(covariates, y, withBlanks, "a");
    Folds ofKept = Folds.of(PlainArrays.pick(folds, LABELLED));
    Estimate found = ols.withFolds(Folds.of(folds)).estimate(given.withBlocks(blocks));
    Estimate expected =
        ols.withFolds(ofKept)
            .estimate(withoutThoseRows().withBlocks(PlainArrays.pick(blocks, LABELLED)));
    assertEquals(expected.effect().low(), found.effect().low(), 1e-12);
    assertEquals(List.of(DROPPED), found.notes());
    ClassicEstimate classic =
        ClassicEstimator.withDefaults().lasso(given, Lasso.joint(), Folds.of(folds));
    assertEquals(
        ClassicEstimator.withDefaults().lasso(withoutThoseRows(), Lasso.joint(), ofKept).low(),
        classic.low(),
        1e-12);
    assertEquals(List.of(DROPPED), classic.notes());
  }

  @Test
  void testsBoundsAndChecksTellOfRowsWithNoArm() {
    Study blank = Study.of(covariates, withBlanks, "a").withOutcome(Outcome.of("y", y));
    assertSays(
        DROPPED,
        RandomizationTest.withDefaults()
            .withLearner(Learner.none())
            .withDraws(9)
            .test(blank)
            .notes());
    assertSays(DROPPED, TrialCheck.withDefaults().check(blank).notes());
    List<String> ofBounds = PLAIN.attritionBounds(blank).notes();
    assertEquals(
        List.of(DROPPED, "No outcome is missing, so both bounds are the effect itself."), ofBounds);
  }

  @Test
  void aModelIsAdvisedWhereOverOneRowInTwentyIsLost() {
    IntFunction<Study> losing =
        count ->
            study.withOutcome(Outcome.of("y", values(row -> row < count ? Double.NaN : y[row])));
    assertEquals(
        List.of("Dropped 3 rows with a missing `y`: 2 in arm \"a\", 1 in arm \"b\"."),
        PLAIN.analyse(losing.apply(3)).notes());
    assertSays("withMissingModelled()", PLAIN.analyse(losing.apply(4)).notes());
    assertFalse(
        PLAIN
            .analyse(losing.apply(4).withMissingModelled())
            .notes()
            .toString()
            .contains("Dropped"));
  }

  @Test
  void whatCannotBeDoneWithoutCovariatesIsSaid() {
    Study bare =
        Study.of(Covariates.none(ROWS), arms, "a")
            .withOutcome(Outcome.of("y", values(row -> row < 2 ? Double.NaN : y[row])));
    assertSays(
        "no covariates to model missing outcomes by, so such rows are dropped., Dropped 2 rows",
        PLAIN.analyse(bare.withMissingModelled()).notes());
    assertSays(
        "no `covariates` to adjust for", PLAIN.withLearner(Lasso.joint()).analyse(bare).notes());
    assertEquals(1, CrossEstimation.withDefaults().analyse(bare).notes().size());
  }

  @Test
  void aDroppedRowMayHoldAnyWeightOrDenominator() {
    Outcome ratio =
        Outcome.ratio(
            "y", values(row -> row == 0 ? Double.NaN : y[row]), values(row -> row == 0 ? -99 : 2));
    Study lost = study.withOutcome(ratio).withWeights(values(row -> row == 0 ? Double.NaN : 1));
    assertEquals(
        ROWS / 2 - 1, PLAIN.analyse(lost).results().get(0).estimate().arms().get(0).rows());
    assertSays(
        "must not be negative",
        assertThrows(
            IllegalArgumentException.class,
            () -> PLAIN.analyse(study.withOutcome(ratio).withMissingModelled())));
  }

  @Test
  void rowsWithNoTakeUpOrClusterAreCountedByArm() {
    String[] clusters =
        IntStream.range(0, ROWS).mapToObj(row -> row == 1 ? "" : "c" + row).toArray(String[]::new);
    Study partial =
        study
            .withOutcome(Outcome.of("y", y))
            .withClusters(clusters)
            .withTakeUp(values(row -> row < 1 ? Double.NaN : row % 2));
    assertSays(
        "Dropped 2 rows with a missing `clusters` or `take-up`: 1 in arm \"a\", 1 in arm \"b\".",
        PLAIN.analyse(partial).notes());
  }

  @Test
  void messagesNumberTheRowsAsTheyWereGiven() {
    Experiment mistyped =
        Experiment.of(covariates, values(row -> row == 39 ? 9999 : y[row]), withBlanks, "a");
    assertSays("Row 40, whose outcome is 9999", PLAIN.estimate(mistyped).warnings());
  }

  @Test
  void onlyALoneNegativeAmongSeveralLabelsIsSuspect() {
    Function<int[], List<String>> notes =
        codes ->
            PLAIN
                .estimate(
                    Experiment.of(
                        covariates,
                        y,
                        IntStream.range(0, ROWS).map(row -> codes[row % codes.length]).toArray()))
                .notes();
    assertSays("`arm` holds \"-1\"", notes.apply(new int[] {-1, 0, 1}));
    assertEquals(List.of(), notes.apply(new int[] {-1, 1}));
    assertEquals(List.of(), notes.apply(new int[] {-2, -1, 0}));
    arms[0] = "N/A";
    arms[1] = "N/A";
    assertSays("holds \"N/A\"", PLAIN.estimate(Experiment.of(covariates, y, arms, "a")).notes());
  }

  @Test
  void covariatesWithOneNameOrTwoSpellingsAreToldOf() {
    String[] towns =
        IntStream.range(0, ROWS)
            .mapToObj(row -> row % 3 == 0 ? "New York" : "newyork")
            .toArray(String[]::new);
    Covariates odd = covariates.withNumbers("x", values(Math::cos)).withCategories("town", towns);
    TrialMoments summary =
        Summarizer.withDefaults().summarize(odd, y, arms, LongStream.range(0, ROWS).toArray());
    for (Estimate found :
        List.of(PLAIN.estimate(Experiment.of(odd, y, arms, "a")), PLAIN.estimate(summary, "a"))) {
      assertSays("More than one covariate is named `x`", found.notes());
      assertSays(
          "Covariate `town` has labels that differ only in case or spaces", found.warnings());
    }
  }
}
