package io.github.crossestimation.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.TrialAggregates;
import io.github.crossestimation.TrialCheck;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.TrialChecks;
import io.github.crossestimation.learn.Lasso;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TrialMomentsTest {
  private static final Summarizer SUMMARIZER = Summarizer.withDefaults().withFolds(4).withSeed(9);

  private static final List<byte[]> STORED =
      List.of(chunk(0, 50).toBytes(), richChunk(90, 120).toBytes());

  /** Rows that are a fixed function of their id, with gaps in both covariates. */
  private static Covariates covariates(int from, int to) {
    return Covariates.none(to - from)
        .withNumbers(
            "x",
            IntStream.range(from, to)
                .mapToDouble(i -> i < 30 && i % 3 == 0 ? Double.NaN : i * 37 % 101)
                .toArray())
        .withCategories(
            "group",
            IntStream.range(from, to)
                .mapToObj(i -> i > 180 ? null : "g" + i % 3)
                .toArray(String[]::new),
            List.of("g0", "g1", "g2"));
  }

  private static double[] outcome(int from, int to) {
    return IntStream.range(from, to)
        .mapToDouble(i -> i * 37 % 101 + 9 * (i % 3) + i * i % 23)
        .toArray();
  }

  private static String[] arm(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(i -> i % 2 == 0 ? "old" : "new")
        .toArray(String[]::new);
  }

  private static TrialMoments chunk(int from, int to) {
    return SUMMARIZER.summarize(
        covariates(from, to),
        outcome(from, to),
        arm(from, to),
        LongStream.range(from, to).toArray());
  }

  private static void assertInMemoryResult(TrialMoments summary) {
    CrossEstimation estimator = CrossEstimation.withDefaults().withLearner(Lasso.joint());
    Effect expected =
        estimator
            .withFolds(Folds.of(IntStream.range(0, 200).map(SUMMARIZER::foldOf).toArray()))
            .estimate(Experiment.of(covariates(0, 200), outcome(0, 200), arm(0, 200), "old"))
            .effect();
    Effect found = estimator.estimate(summary, "old").effect();
    assertEquals(expected.estimate(), found.estimate(), 1e-9);
    assertEquals(expected.standardError(), found.standardError(), 1e-9);
  }

  @Test
  void chunksMergeInAnyOrder() {
    assertInMemoryResult(
        chunk(190, 200)
            .merge(chunk(0, 1))
            .merge(chunk(0, 0))
            .merge(chunk(50, 190).merge(chunk(1, 50))));
  }

  @Test
  void plainSummariesOfEachFormatStillOpenAndMerge() throws IOException {
    for (String file : List.of("/summary-format-1.bin", "/summary-format-2-plain.bin")) {
      try (InputStream stored = Objects.requireNonNull(getClass().getResourceAsStream(file))) {
        assertInMemoryResult(TrialMoments.fromBytes(stored.readAllBytes()).merge(chunk(185, 200)));
      }
    }
  }

  @Test
  void javaSerializationKeepsEveryByte() throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(chunk(0, 200));
    }
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      assertArrayEquals(chunk(0, 200).toBytes(), ((TrialMoments) in.readObject()).toBytes());
    }
  }

  @Test
  void aggregatesGiveWelchsIntervalAndChunksCountTheRowsWithNoOutcome() {
    TrialMoments figures =
        TrialAggregates.none()
            .withMean("y", "a", 3, 2, 1)
            .withMean("y", "a", 1, 6, 0)
            .withMean("y", "b", 4, 7, 3)
            .summary();
    Effect effect = CrossEstimation.withDefaults().estimate(figures, "a").effect();
    assertEquals(7 - 3, effect.estimate(), 1e-12);
    assertEquals(Math.sqrt(14 / 3.0 / 4 + 9 / 4.0), effect.standardError(), 1e-12);

    Chunk chunk =
        Chunk.of(Covariates.none(5), new String[] {"a", "a", "b", "b", "b"})
            .withOutcome(Outcome.of("y", new double[] {1, 2, 3, Double.NaN, 5}));
    TrialMoments stored =
        TrialMoments.fromBytes(SUMMARIZER.summarize(chunk, new long[] {1, 2, 3, 4, 5}).toBytes());
    TrialChecks.Arm treated =
        TrialCheck.withDefaults().check(stored.merge(stored), "a").arms().get(1);
    assertEquals(List.of(6L, 2L), List.of(treated.rows(), treated.missing().get(0)));
  }

  @Test
  void damagedOrNewerBytesAreRefused() {
    byte[] bytes = chunk(0, 20).toBytes();
    assertTrue(refusal(Arrays.copyOf(bytes, bytes.length - 9)).contains("damaged"));
    assertTrue(refusal(new byte[40]).contains("not a crossEstimation summary"));
    bytes[7] = 5;
    assertTrue(refusal(bytes).contains("format version 5"));
  }

  private static double[] visits(int from, int to) {
    return IntStream.range(from, to)
        .mapToDouble(i -> i % 17 == 0 ? Double.NaN : 1 + i % 4)
        .toArray();
  }

  private static double[] weights(int from, int to) {
    return IntStream.range(from, to).mapToDouble(i -> 1 + i * 13 % 29 / 20.0).toArray();
  }

  private static Factor tier(int from, int to) {
    return Factor.of("tier", IntStream.range(from, to).map(i -> i / 2 % 2).toArray());
  }

  /** With everything that format 2 added. */
  private static TrialMoments richChunk(int from, int to) {
    Chunk chunk =
        Chunk.of(covariates(from, to), arm(from, to))
            .withOutcome(Outcome.of("y", outcome(from, to)))
            .withOutcome(Outcome.ratio("rate", outcome(from, to), visits(from, to)))
            .withWeights(weights(from, to))
            .withBlocks(
                IntStream.range(from, to).mapToObj(i -> "b" + i / 100).toArray(String[]::new))
            .withSubgroups(tier(from, to));
    return SUMMARIZER.summarize(chunk, LongStream.range(from, to).toArray());
  }

  /** The file holds the first 150 rows. */
  @Test
  void formatTwoStillOpensAndMerges() throws IOException {
    Study study =
        Study.of(covariates(0, 200), arm(0, 200), "old")
            .withOutcome(Outcome.of("y", outcome(0, 200)))
            .withOutcome(Outcome.ratio("rate", outcome(0, 200), visits(0, 200)))
            .withWeights(weights(0, 200))
            .withBlocks(IntStream.range(0, 200).map(i -> i / 100).toArray())
            .withSubgroups(tier(0, 200));
    CrossEstimation estimator = CrossEstimation.withDefaults().withLearner(Lasso.joint());
    EffectTable expected =
        estimator
            .withFolds(Folds.of(IntStream.range(0, 200).map(SUMMARIZER::foldOf).toArray()))
            .analyse(study)
            .effects();
    try (InputStream stored =
        Objects.requireNonNull(getClass().getResourceAsStream("/summary-format-2.bin"))) {
      EffectTable found =
          estimator
              .analyse(
                  TrialMoments.fromBytes(stored.readAllBytes()).merge(richChunk(150, 200)), "old")
              .effects();
      for (int k = 0; k < expected.rows().size(); k++) {
        assertEquals(
            expected.rows().get(k).effect().estimate(),
            found.rows().get(k).effect().estimate(),
            1e-9);
        for (int j = 0; j <= k; j++) {
          assertEquals(expected.covariance().get(k).get(j), found.covariance().get(k).get(j), 1e-9);
        }
      }
    }
  }

  @Property(tries = 3000, seed = "1")
  void aSummaryThatIsCutShortOrAlteredIsAlwaysRefused(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] whole = STORED.get(random.nextInt(STORED.size()));
    byte[] bytes = whole.clone();
    // Half the faults fall in the head, where the counts and lengths are.
    int at = random.nextInt(random.nextBoolean() ? 200 : bytes.length);
    switch (random.nextInt(4)) {
      case 0 -> bytes = Arrays.copyOf(bytes, at);
      case 1 -> bytes[at] = (byte) (bytes[at] ^ (1 << random.nextInt(8)));
      case 2 -> bytes = Arrays.copyOf(bytes, bytes.length + 1 + random.nextInt(16));
      default -> {
        for (int k = at; k < Math.min(bytes.length, at + 64); k++) {
          bytes[k] = (byte) (bytes[k] + 1 + random.nextInt(255));
        }
      }
    }
    assertTrue(refusal(bytes).contains("summary"));
  }

  private static String refusal(byte[] bytes) {
    return assertThrows(IllegalArgumentException.class, () -> TrialMoments.fromBytes(bytes))
        .toString();
  }
}
