package io.github.crossestimation.infer;

import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.scores.ArmDegreesOfFreedom;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of {@link Findings}: a mark, a version, the {@link RecordBytes} of {@link Saved},
 * and the CRC-32 of all that. A change to any record that {@code Saved} holds needs a new version,
 * with a copy of the old record to read.
 */
final class FindingsFormat {
  /** "XFND" in ASCII. */
  private static final int MAGIC = 0x58464e44;

  private static final int VERSION = 1;

  private FindingsFormat() {}

  record Saved(
      List<Findings.Result> results,
      List<Findings.Facts> facts,
      List<String> arms,
      Factorial factors,
      List<SavedEffects> groups,
      double[][] covariance,
      List<List<Double>> armCovariance,
      Findings.Size size,
      List<String> notes,
      List<String> warnings,
      List<SavedRows> rowValues) {}

  record SavedRows(String outcome, int repeat, RowValues.Columns columns, int givenRows) {}

  record SavedEstimate(String label, Scale scale, double value, double variance, double df) {}

  /** At most one of the method, the rates and the first stage gives the pivots. */
  record SavedEffects(
      ArmEffects.Group group,
      List<SavedEstimate> estimates,
      ArmDegreesOfFreedom df,
      boolean incompleteBlocks,
      String method,
      double[] numbers,
      @Nullable EventRates rates,
      @Nullable FirstStage firstStage,
      List<DeltaResponse> responses) {
    static SavedEffects of(ArmEffects own) {
      Pivots pivots = own.pivots();
      return new SavedEffects(
          own.group(),
          own.inferences().stream()
              .map(
                  one ->
                      new SavedEstimate(
                          one.label(), one.scale(), one.value(), one.variance(), one.df()))
              .toList(),
          own.df(),
          own.incompleteBlocks(),
          pivots instanceof Pivots.Stored stored ? stored.name() : "",
          pivots instanceof Pivots.Stored stored ? stored.numbers() : new double[0],
          pivots.eventRates(),
          pivots.firstStage(),
          own.responses());
    }

    ArmEffects restored() {
      return new ArmEffects(
          group,
          estimates.stream()
              .map(one -> new Inference(one.label, one.scale, one.value, one.variance, one.df))
              .toList(),
          df,
          incompleteBlocks,
          pivots(),
          responses);
    }

    private Pivots pivots() {
      if (!method.isEmpty()) {
        return Pivots.from(method, numbers);
      }
      if (firstStage != null) {
        return new FiellerPivots(firstStage);
      }
      return rates == null ? Pivots.WALD : rates;
    }
  }

  static byte[] write(Findings findings) {
    JointEffects joint = findings.joint();
    Saved saved =
        new Saved(
            findings.results(),
            findings.facts(),
            joint.arms(),
            joint.factors(),
            joint.groups().stream().map(SavedEffects::of).toList(),
            joint.covariance(),
            findings.armCovariance(),
            findings.size(),
            findings.notes(),
            findings.warnings(),
            findings.rowValues().stream()
                .map(
                    own ->
                        new SavedRows(own.outcome(), own.repeat(), own.columns(), own.givenRows()))
                .toList());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(MAGIC);
      out.writeInt(VERSION);
      RecordBytes.write(saved, Saved.class, out);
      out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
    } catch (IOException | ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
    return bytes.toByteArray();
  }

  static Findings read(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int end = bytes.length - Integer.BYTES;
    if (end < 2 * Integer.BYTES || in.getInt() != MAGIC) {
      throw new IllegalArgumentException("These bytes are not saved findings.");
    }
    if (in.getInt(end) != checksum(bytes, end)) {
      throw new IllegalArgumentException("The saved findings are damaged or cut short.");
    }
    if (in.getInt() != VERSION) {
      throw new IllegalArgumentException(
          "These findings are from a later version of crossEstimation. Install that version.");
    }
    try {
      Saved saved = (Saved) Objects.requireNonNull(RecordBytes.read(Saved.class, in));
      return new Findings(
          saved.results,
          saved.facts,
          new JointEffects(
              saved.arms,
              saved.factors,
              saved.groups.stream().map(SavedEffects::restored).toList(),
              saved.covariance),
          saved.armCovariance.stream()
              .map(row -> row.stream().mapToDouble(Double::doubleValue).toArray())
              .toArray(double[][]::new),
          saved.size,
          saved.notes,
          saved.warnings,
          saved.rowValues.stream()
              .map(own -> new RowValues(own.outcome, own.repeat, own.columns, own.givenRows))
              .toList());
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 sum = new CRC32();
    sum.update(bytes, 0, length);
    return (int) sum.getValue();
  }
}
