package io.github.crossestimation.data;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.Expected.figures;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.TrialAggregates;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.learn.Forest;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.learn.LeastSquares;
import io.github.crossestimation.learn.Ridge;
import io.github.crossestimation.learn.Stepwise;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A summary must give the values that the R scripts expect of its rows, on the same folds. */
class SummariesTest {
  private static final Summarizer SUMMARIZER =
      Summarizer.withDefaults().withFolds(3).withSeed(5).withThreads(1);
  private static final Expected MEANS = Expected.from("means");
  private static final Expected LEARNERS = Expected.from("learners");

  /** The ids are chosen so that each hashes to its row's stored fold. */
  private static TrialMoments summarize(StoredTrial trial, UnaryOperator<Chunk> outcomes) {
    Chunk chunk = Chunk.of(trial.allCovariates(), trial.labels("arm"));
    chunk = trial.design().contains("blocks") ? chunk.withBlocks(trial.labels("site")) : chunk;
    chunk = trial.design().contains("pairs") ? chunk.withBlocks(trial.labels("pair")) : chunk;
    chunk = trial.design().contains("weight") ? chunk.withWeights(trial.column("weight")) : chunk;
    int[] fold = trial.codes("fold");
    long[] ids =
        IntStream.range(0, fold.length)
            .mapToLong(
                row ->
                    LongStream.iterate(1000L * row, id -> id + 1)
                        .filter(id -> SUMMARIZER.foldOf(id) == fold[row])
                        .findFirst()
                        .orElseThrow())
            .toArray();
    return TrialMoments.fromBytes(SUMMARIZER.summarize(outcomes.apply(chunk), ids).toBytes());
  }

  private static TrialMoments summarize(StoredTrial trial, Outcome outcome) {
    return summarize(trial, chunk -> chunk.withOutcome(outcome));
  }

  /** With weights the variance comes from a quadrature, which is this close in cells so small. */
  @ParameterizedTest
  @CsvSource({
    "simple, 1e-9",
    "three arms, 1e-9",
    "blocks, 1e-9",
    "weights, 1e-7",
    "weighted blocks, 1e-6"
  })
  void aSummaryGivesItsRowsEffectsWithAndWithoutLeastSquares(String design, double tolerance) {
    StoredTrial trial = StoredTrial.of(design);
    TrialMoments summary = summarize(trial, trial.mean("y"));
    MEANS.within(tolerance).check("difference/" + design, PLAIN.analyse(summary, "0"));
    MEANS
        .within(tolerance)
        .check("ratio/" + design, PLAIN.withContrast(Contrast.RATIO).analyse(summary, "0"));
    LEARNERS
        .within(tolerance)
        .check("ols/" + design, PLAIN.withLearner(LeastSquares.separate()).analyse(summary, "0"));
  }

  @Test
  void pairsAndTheBlocksSharesKeepTheirOwnVariances() {
    StoredTrial pairs = StoredTrial.of("pairs");
    MEANS.check("difference/pairs", PLAIN.analyse(summarize(pairs, pairs.mean("y")), "0"));
    StoredTrial blocks = StoredTrial.of("weighted blocks");
    MEANS
        .within(1e-6)
        .check(
            "shares/weighted blocks",
            PLAIN.analyse(summarize(blocks, blocks.mean("by_site")), "0"));
  }

  @Test
  void tunedLearnersAndThePlugInNeedOnlyTheMoments() {
    StoredTrial trial = StoredTrial.of("simple");
    TrialMoments summary = summarize(trial, trial.mean("y"));
    LEARNERS
        .within(1e-6)
        .check(
            "lasso/joint",
            PLAIN.withLearner(Lasso.joint().withThreshold(1e-14)).analyse(summary, "0"));
    LEARNERS
        .within(1e-6)
        .check("ridge/separate", PLAIN.withLearner(Ridge.separate()).analyse(summary, "0"));
    LEARNERS.check("stepwise/8", PLAIN.withLearner(Stepwise.withDefaults()).analyse(summary, "0"));
    LEARNERS.check(
        "plug-in/ols",
        PLAIN.withLearner(LeastSquares.separate()).withCrossFit(false).analyse(summary, "0"));
    assertRefused("forest", () -> PLAIN.withLearner(Forest.withDefaults()).analyse(summary, "0"));
  }

  @Test
  void ratiosRatesAndDroppedRowsAreThoseOfTheRows() {
    StoredTrial trial = StoredTrial.of("simple");
    Outcome ratio = Outcome.ratio("r", trial.column("orders"), trial.column("sessions"));
    Expected.from("ratios")
        .check("ratio metric/simple", PLAIN.analyse(summarize(trial, ratio), "0"));
    Expected.from("rates")
        .within(1e-7)
        .check("difference/simple", PLAIN.analyse(summarize(trial, trial.mean("bought")), "0"));
    MEANS.check(
        "dropped/simple",
        PLAIN.analyse(summarize(trial, Outcome.of("y", trial.column("y", "seen"))), "0"));
    MEANS.check(
        "frequencies/1",
        PLAIN.analyse(
            summarize(
                trial,
                chunk ->
                    chunk.withOutcome(trial.mean("y")).withFrequencies(trial.column("copies"))),
            "0"));
  }

  @Test
  void subgroupsAreComparedAsInTheRows() {
    StoredTrial trial = StoredTrial.of("three arms");
    TrialMoments summary =
        summarize(
            trial,
            chunk ->
                chunk
                    .withOutcome(trial.mean("y"))
                    .withSubgroups(Factor.of("g", trial.codes("group"))));
    Expected.from("comparisons")
        .check("subgroups compared", PLAIN.analyse(summary, "0").compareSubgroups());
  }

  /** The rows' route is held to plain R by the other tests, and here stands as the reference. */
  @Test
  void anAdjustedRatioAndItsJointCovarianceAreThoseOfTheRows() {
    StoredTrial trial = StoredTrial.of("blocks");
    Outcome ratio = Outcome.ratio("r", trial.column("orders"), trial.column("sessions"));
    Factor group = Factor.of("x3", trial.codes("x3"));
    CrossEstimation lasso = PLAIN.withLearner(Lasso.joint().withThreshold(1e-16));
    EffectTable rows =
        lasso
            .withFolds(trial.folds())
            .analyse(
                trial
                    .study(trial.allCovariates())
                    .withOutcome(ratio)
                    .withOutcome(trial.mean("week2"))
                    .withSubgroups(group))
            .effects();
    EffectTable moments =
        lasso
            .analyse(
                summarize(
                    trial,
                    chunk ->
                        chunk
                            .withOutcome(ratio)
                            .withOutcome(trial.mean("week2"))
                            .withSubgroups(group)),
                "0")
            .effects();
    for (int k = 0; k < rows.rows().size(); k++) {
      assertArrayEquals(
          figures(rows.rows().get(k).effect()), figures(moments.rows().get(k).effect()), 1e-7);
      assertEquals(rows.covariance().get(0).get(k), moments.covariance().get(0).get(k), 1e-9);
    }
  }

  @Test
  void aggregatesOfEachSitePoolIntoWelchsTest() {
    StoredTrial trial = StoredTrial.of("simple");
    int[] arm = trial.codes("arm");
    int[] site = trial.codes("site");
    double[] y = trial.column("y");
    TrialAggregates aggregates = TrialAggregates.none();
    for (int cell : new int[] {2, 3, 4, 5, 6, 7}) {
      double[] own =
          IntStream.range(0, y.length)
              .filter(row -> 2 * site[row] + arm[row] == cell)
              .mapToDouble(row -> y[row])
              .toArray();
      double mean = Arrays.stream(own).sum() / own.length;
      double variance =
          Arrays.stream(own).map(value -> (value - mean) * (value - mean)).sum() / (own.length - 1);
      aggregates =
          aggregates.withMean(
              "y", Integer.toString(cell % 2), own.length, mean, Math.sqrt(variance));
    }
    MEANS.check("peer/simple", PLAIN.estimate(aggregates.summary(), "0").effects());
  }
}
