package io.github.crossestimation.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.TrialAggregates;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.learn.Learner;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What a summary remembers of its rows, through merging and storing. */
class SummaryRulesTest {
  private static final CrossEstimation PLAIN =
      CrossEstimation.withDefaults().withLearner(Learner.none());

  /** A summary of so many rows, of which the first has no arm and the second no outcome. */
  private static TrialMoments summary(int rows, IntToLongFunction id, String block) {
    String[] arms =
        IntStream.range(0, rows)
            .mapToObj(row -> row == 0 ? null : row % 2 == 0 ? "a" : "b")
            .toArray(String[]::new);
    double[] y =
        IntStream.range(0, rows)
            .mapToDouble(row -> row == 1 ? Double.NaN : Math.sin(row))
            .toArray();
    Chunk chunk =
        Chunk.of(Covariates.none(rows), arms)
            .withOutcome(Outcome.of("y", y))
            .withBlocks(Collections.nCopies(rows, block).toArray(String[]::new));
    return Summarizer.withDefaults()
        .summarize(chunk, IntStream.range(0, rows).mapToLong(id).toArray());
  }

  private static String refusal(TrialMoments one, TrialMoments other) {
    return assertThrows(IllegalArgumentException.class, () -> one.merge(other)).toString();
  }

  @Test
  void droppedRowsAndARepeatedIdOutliveMergingAndStoring() {
    TrialMoments merged =
        summary(40, row -> row, "s").merge(summary(40, row -> 100 + Math.min(row, 37), "s"));
    Findings found = PLAIN.analyse(TrialMoments.fromBytes(merged.toBytes()), "a");
    assertEquals(
        List.of("Dropped 4 rows with a missing `y` or `arm`: 2 in arm \"b\", 2 with no arm."),
        found.notes());
    assertTrue(found.warnings().get(0).startsWith("`id` holds 137 more than once."));
    assertEquals(List.of(), PLAIN.analyse(summary(4000, row -> 1024L * row, "s"), "a").warnings());
  }

  @Test
  void aSummaryIsNotMergedWithItselfUnlessItCouldMatchByChance() {
    TrialMoments twenty = summary(22, row -> row, "s");
    assertTrue(refusal(twenty, TrialMoments.fromBytes(twenty.toBytes())).contains("count twice"));
    TrialMoments nineteen = summary(21, row -> row, "s");
    assertEquals(20, nineteen.merge(nineteen).rows("a"));
    TrialMoments figures =
        TrialAggregates.none().withRate("y", "a", 50, 0.2).withRate("y", "b", 50, 0.4).summary();
    assertEquals(100, figures.merge(figures).rows("a"));
  }

  @Test
  void blocksThatTwoChunksSpellDifferentlyAreRefused() {
    assertTrue(
        refusal(summary(30, row -> row, "North"), summary(30, row -> 50 + row, "north "))
            .contains("only in case or spaces"));
  }

  /** Release 2.2.0 wrote the file, from the rows that this test summarises again. */
  @Test
  void format3OpensWithItsRatioAndItsRowsWithoutOutcomes() throws IOException {
    TrialMoments stored;
    try (InputStream in = getClass().getResourceAsStream("/summary-format-3.bin")) {
      stored = TrialMoments.fromBytes(Objects.requireNonNull(in).readAllBytes());
    }
    String[] arms =
        IntStream.range(0, 50).mapToObj(row -> row % 2 == 0 ? "a" : "b").toArray(String[]::new);
    double[] y =
        IntStream.range(0, 50).mapToDouble(row -> row < 3 ? Double.NaN : row * row % 11).toArray();
    double[] sessions = IntStream.range(0, 50).mapToDouble(row -> 1 + row % 3).toArray();
    Chunk chunk =
        Chunk.of(Covariates.none(50), arms)
            .withOutcome(Outcome.of("y", y))
            .withOutcome(Outcome.ratio("rate", y, sessions));
    TrialMoments fresh =
        Summarizer.withDefaults().withFolds(2).summarize(chunk, LongStream.range(0, 50).toArray());
    assertArrayEquals(fresh.toBytes(), stored.toBytes());
    assertEquals(
        List.of("Dropped 3 rows with a missing `y` and `rate`: 2 in arm \"a\", 1 in arm \"b\"."),
        PLAIN.analyse(stored, "a").notes());
  }
}
