package io.github.crossestimation.infer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

/** Saved findings. RandomStudiesTest saves every kind of outcome and design. */
class FindingsFormatTest {
  private static final Path STORED = Path.of("src/test/resources");

  private static Findings reopened(Findings findings) {
    return Findings.fromBytes(findings.toBytes());
  }

  private static void refuses(String words, byte[] bytes) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> Findings.fromBytes(bytes)).toString();
    assertTrue(message.contains(words), message);
  }

  @Test
  void rowValuesAndTippingPointsSurvive() {
    StoredTrial trial = StoredTrial.of("three arms");
    Study study =
        trial
            .study()
            .withMissingModelled()
            .withOutcome(Outcome.of("größe", trial.column("y", "seen")));
    Findings found =
        CrossEstimation.withDefaults().withRowValues(true).withRepeats(2).analyse(study);
    Findings read = reopened(found);
    assertEquals(found.results(), read.results());
    assertEquals(found.tippingPoints(), read.tippingPoints());
    assertEquals(found.armCovariance(), read.armCovariance());
    assertArrayEquals(found.rowValues().get(1).influence(1), read.rowValues().get(1).influence(1));
    assertArrayEquals(found.toBytes(), read.toBytes());
  }

  @Test
  void aFactorialKeepsItsTermsAndSubgroups() {
    Random random = new Random(1);
    List<Factor> factors =
        List.of("a", "b", "c").stream()
            .map(name -> Factor.of(name, random.ints(200, 0, 2).toArray()))
            .toList();
    Findings found =
        StoredTrial.PLAIN
            .withRowValues(true)
            .analyse(
                Study.factorial(Covariates.none(200), factors.subList(0, 2))
                    .withOutcome(Outcome.of("y", random.doubles(200).toArray()))
                    .withSubgroups(factors.get(2)));
    Findings read = reopened(found);
    assertEquals(found.effects().rows(), read.effects().rows());
    assertEquals(found.compareSubgroups().rows(), read.compareSubgroups().rows());
    assertEquals(ReportTable.of(found).toString(), ReportTable.of(read).toString());
  }

  /** Each file's effects were printed, with all their digits, by the release that saved it. */
  @Test
  void findingsOfFormat1Open() throws IOException {
    for (String kind : List.of("outcomes", "compliers", "modelled")) {
      String name = "findings-format-1-" + kind;
      Findings read = Findings.fromBytes(Files.readAllBytes(STORED.resolve(name + ".bin")));
      double[] expected =
          Files.readAllLines(STORED.resolve(name + ".txt")).stream()
              .mapToDouble(Double::parseDouble)
              .toArray();
      assertArrayEquals(expected, limits(read), 1e-10);
      assertEquals("lasso", read.results().get(0).estimate().settings().learner());
    }
  }

  @Test
  void anEstimateOfFormat1OpensWholeAndIsNotTakenForFindings() throws IOException {
    byte[] bytes = Files.readAllBytes(STORED.resolve("estimate-format-1.bin"));
    Findings whole =
        Findings.fromBytes(Files.readAllBytes(STORED.resolve("findings-format-1-outcomes.bin")));
    Estimate first = whole.results().get(0).estimate();
    assertEquals(first, Estimate.fromBytes(bytes));
    assertEquals(first, Estimate.fromBytes(first.toBytes()));
    refuses("not saved findings", bytes);
    assertThrows(IllegalArgumentException.class, () -> Estimate.fromBytes(whole.toBytes()));
  }

  private static double[] limits(Findings findings) {
    return findings.effects().rows().stream()
        .map(EffectTable.Row::effect)
        .flatMapToDouble(own -> Arrays.stream(new double[] {own.estimate(), own.low(), own.high()}))
        .toArray();
  }

  @Test
  void otherBytesAreRefusedByName() throws IOException {
    byte[] bytes = Files.readAllBytes(STORED.resolve("findings-format-1-compliers.bin"));
    refuses("not saved findings", new byte[0]);
    refuses("not saved findings", Files.readAllBytes(STORED.resolve("summary-format-3.bin")));
    refuses("cut short", Arrays.copyOf(bytes, bytes.length - 1));
    byte[] changed = bytes.clone();
    changed[bytes.length / 2] ^= 1;
    refuses("damaged", changed);
    ByteBuffer later = ByteBuffer.wrap(bytes).putInt(4, 2);
    CRC32 sum = new CRC32();
    sum.update(bytes, 0, bytes.length - 4);
    refuses("later version", later.putInt(bytes.length - 4, (int) sum.getValue()).array());
  }
}
