package io.github.crossestimation.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.infer.Effect;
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
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TrialMomentsTest {
  private static final Summarizer SUMMARIZER = Summarizer.withDefaults().withFolds(4).withSeed(9);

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
  void formatOneStillOpensAndMerges() throws IOException {
    try (InputStream stored =
        Objects.requireNonNull(getClass().getResourceAsStream("/summary-format-1.bin"))) {
      assertInMemoryResult(TrialMoments.fromBytes(stored.readAllBytes()).merge(chunk(185, 200)));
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
  void damagedOrNewerBytesAreRefused() {
    byte[] bytes = chunk(0, 20).toBytes();
    assertTrue(refusal(Arrays.copyOf(bytes, bytes.length - 9)).contains("damaged"));
    assertTrue(refusal(new byte[40]).contains("not a crossEstimation summary"));
    bytes[7] = 2;
    assertTrue(refusal(bytes).contains("format version 2"));
  }

  private static String refusal(byte[] bytes) {
    return assertThrows(IllegalArgumentException.class, () -> TrialMoments.fromBytes(bytes))
        .toString();
  }
}
