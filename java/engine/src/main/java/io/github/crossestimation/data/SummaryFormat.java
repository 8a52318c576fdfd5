package io.github.crossestimation.data;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;

/**
 * The stored form of {@link TrialMoments}; docs/scale.md lays it out. A change needs a new version.
 */
final class SummaryFormat {
  /** "XEST" in ASCII. */
  private static final int MAGIC = 0x58455354;

  private static final int VERSION = 1;

  private SummaryFormat() {}

  static byte[] write(TrialMoments summary) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(MAGIC);
      out.writeInt(VERSION);
      out.writeInt(summary.folds);
      out.writeLong(summary.seed);
      out.writeDouble(summary.smallestOutcome);
      out.writeDouble(summary.largestOutcome);
      out.writeInt(summary.columns.size());
      for (SummaryColumn column : summary.columns) {
        writeText(out, column.name());
        out.writeBoolean(column.categorical());
        writeTexts(out, column.levels());
        out.writeBoolean(column.anyMissing());
        out.writeLong(column.observed());
        out.writeDouble(column.fill());
      }
      writeTexts(out, summary.arms());
      for (Moments[] arm : summary.byArm.values()) {
        for (Moments cell : arm) {
          cell.write(out);
        }
      }
      out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static TrialMoments read(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length < 12 || in.getInt() != MAGIC) {
      throw new IllegalArgumentException("These bytes are not a crossEstimation summary.");
    }
    int version = in.getInt();
    if (version != VERSION) {
      throw new IllegalArgumentException(
          "The summary has format version "
              + version
              + ", but this release reads only version "
              + VERSION
              + ". Update crossEstimation.");
    }
    if (in.getInt(bytes.length - 4) != checksum(bytes, bytes.length - 4)) {
      throw new IllegalArgumentException(
          "The summary is damaged or cut short: its checksum does not match. Restore it, or"
              + " summarise the rows again.");
    }
    try {
      return readFields(in);
    } catch (BufferUnderflowException | NegativeArraySizeException | IndexOutOfBoundsException e) {
      throw new IllegalArgumentException(
          "The summary is damaged: its fields do not fit its length.", e);
    }
  }

  private static TrialMoments readFields(ByteBuffer in) {
    int folds = in.getInt();
    long seed = in.getLong();
    double smallest = in.getDouble();
    double largest = in.getDouble();
    List<SummaryColumn> columns = new ArrayList<>();
    for (int j = in.getInt(); j > 0; j--) {
      columns.add(
          new SummaryColumn(
              readText(in),
              in.get() != 0,
              readTexts(in),
              in.get() != 0,
              in.getLong(),
              in.getDouble()));
    }
    int width = SummaryColumn.widthWithOutcome(columns);
    Map<String, Moments[]> byArm = new TreeMap<>();
    for (String arm : readTexts(in)) {
      Moments[] cells = new Moments[folds];
      Arrays.setAll(cells, fold -> Moments.read(in, width));
      byArm.put(arm, cells);
    }
    return new TrialMoments(folds, seed, List.copyOf(columns), byArm, smallest, largest);
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 checksum = new CRC32();
    checksum.update(bytes, 0, length);
    return (int) checksum.getValue();
  }

  private static void writeText(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static void writeTexts(DataOutputStream out, List<String> texts) throws IOException {
    out.writeInt(texts.size());
    for (String text : texts) {
      writeText(out, text);
    }
  }

  private static String readText(ByteBuffer in) {
    byte[] bytes = new byte[in.getInt()];
    in.get(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }

  private static List<String> readTexts(ByteBuffer in) {
    List<String> texts = new ArrayList<>();
    for (int k = in.getInt(); k > 0; k--) {
      texts.add(readText(in));
    }
    return List.copyOf(texts);
  }
}
