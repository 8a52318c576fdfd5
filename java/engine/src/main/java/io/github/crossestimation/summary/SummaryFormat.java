package io.github.crossestimation.summary;

import static io.github.crossestimation.run.TextFormat.readList;
import static io.github.crossestimation.run.TextFormat.readText;
import static io.github.crossestimation.run.TextFormat.readTexts;
import static io.github.crossestimation.run.TextFormat.writeText;
import static io.github.crossestimation.run.TextFormat.writeTexts;

import io.github.crossestimation.estimand.MomentKind;
import io.github.crossestimation.moments.CellMoments;
import io.github.crossestimation.moments.Moments;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * The stored form of {@code TrialMoments}; vignettes/scale.md lays it out. A change needs a new
 * version.
 */
public final class SummaryFormat {
  /** "XEST" in ASCII. */
  private static final int MAGIC = 0x58455354;

  private static final int VERSION = 4;

  private SummaryFormat() {}

  public static byte[] write(Summary summary) {
    byte[] head = head(summary);
    boolean weighted = summary.weighted();
    long length = head.length + 4L + (long) SummarySize.of(summary, summary.cells().size()).bytes();
    ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(length)).put(head);
    for (Summary.Cell cell : summary.cells()) {
      Arrays.stream(cell.key()).forEach(out::putInt);
      if (weighted) {
        out.putDouble(cell.moments().leastWeight()).putDouble(cell.moments().mostWeight());
      }
      cell.moments().byPower().forEach(moments -> MomentsFormat.write(moments, weighted, out));
    }
    return out.putInt(checksum(out.array(), out.position())).array();
  }

  private static byte[] head(Summary summary) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(MAGIC);
      out.writeInt(VERSION);
      out.writeInt(summary.folds());
      out.writeLong(summary.seed());
      out.writeInt(summary.covariates().size());
      for (SummaryColumn column : summary.covariates()) {
        writeText(out, column.name());
        out.writeBoolean(column.categorical());
        writeTexts(out, column.levels());
        out.writeBoolean(column.anyMissing());
        out.writeLong(column.observed());
        out.writeDouble(column.fill());
      }
      out.writeInt(summary.outcomes().size());
      for (Summary.OutcomeEntry outcome : summary.outcomes()) {
        writeText(out, outcome.name());
        writeText(out, outcome.kind().name());
        out.writeDouble(outcome.least());
        out.writeDouble(outcome.most());
      }
      out.writeBoolean(summary.weighted());
      out.writeInt(summary.dimensions().size());
      for (Summary.Dimension dimension : summary.dimensions()) {
        writeText(out, dimension.name());
        writeTexts(out, dimension.levels());
      }
      RecordFormat.write(summary.record(), out);
      out.writeInt(summary.cells().size());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static Summary read(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length < 12 || in.getInt() != MAGIC) {
      throw new IllegalArgumentException("These bytes are not a crossEstimation summary.");
    }
    int version = in.getInt();
    if (version < 1 || version > VERSION) {
      throw new IllegalArgumentException(
          "The summary has format version "
              + version
              + ", but this release reads only versions 1 to "
              + VERSION
              + ". Update crossEstimation.");
    }
    if (in.getInt(bytes.length - 4) != checksum(bytes, bytes.length - 4)) {
      throw new IllegalArgumentException(
          "The summary is damaged or cut short: its checksum does not match. Restore it, or"
              + " summarise the rows again.");
    }
    try {
      in.limit(bytes.length - 4);
      Summary summary = version == 1 ? readFirstFormat(in) : readFields(in, version);
      if (in.hasRemaining()) {
        throw new BufferUnderflowException();
      }
      if (version < 3) {
        // Those formats measured every mean from 0.
        double[] origins = summary.origins();
        summary
            .cells()
            .forEach(
                cell -> cell.moments().byPower().forEach(moments -> moments.subtract(origins)));
      }
      return summary;
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new IllegalArgumentException(
          "The summary is damaged: its fields do not fit its length.", e);
    }
  }

  private static Summary readFields(ByteBuffer in, int version) {
    int folds = in.getInt();
    long seed = in.getLong();
    List<SummaryColumn> covariates = readColumns(in);
    List<Summary.OutcomeEntry> outcomes =
        readList(
            in,
            () ->
                new Summary.OutcomeEntry(
                    readText(in), readKind(in, version), in.getDouble(), in.getDouble()));
    boolean weighted = in.get() != 0;
    List<Summary.Dimension> dimensions =
        readList(in, () -> new Summary.Dimension(readText(in), readTexts(in)));
    RowRecord record =
        RecordFormat.read(in, version, outcomes.stream().map(Summary.OutcomeEntry::name).toList());
    Summary frame =
        new Summary(folds, seed, covariates, outcomes, weighted, dimensions, List.of(), record);
    int width = frame.width();
    List<Summary.Cell> cells =
        readList(
            in,
            () -> {
              int[] key = new int[dimensions.size() + 1];
              Arrays.setAll(key, d -> in.getInt());
              double least = weighted ? in.getDouble() : 1;
              double most = weighted ? in.getDouble() : 1;
              List<Moments> byPower =
                  Stream.generate(() -> MomentsFormat.read(in, width, weighted))
                      .limit(weighted ? CellMoments.POWERS : 1)
                      .toList();
              return new Summary.Cell(key, new CellMoments(byPower, least, most));
            });
    return frame.with(covariates, cells);
  }

  /** Before format 4, a flag said whether an outcome was a ratio. */
  private static MomentKind readKind(ByteBuffer in, int version) {
    if (version < 4) {
      return in.get() != 0 ? MomentKind.RATIO : MomentKind.MEAN;
    }
    return MomentKind.named(readText(in));
  }

  /** One outcome with no name, and a cell for every arm and fold, even if it is empty. */
  private static Summary readFirstFormat(ByteBuffer in) {
    int folds = in.getInt();
    long seed = in.getLong();
    Summary.OutcomeEntry outcome =
        new Summary.OutcomeEntry("", MomentKind.MEAN, in.getDouble(), in.getDouble());
    List<SummaryColumn> covariates = readColumns(in);
    List<String> arms = readTexts(in);
    List<Summary.Cell> cells = new ArrayList<>();
    for (int arm = 0; arm < arms.size(); arm++) {
      for (int fold = 0; fold < folds; fold++) {
        Moments moments = MomentsFormat.read(in, SummaryColumn.width(covariates) + 1, false);
        if (moments.rows() > 0) {
          cells.add(
              new Summary.Cell(
                  new int[] {arm, 0, 0, fold}, new CellMoments(List.of(moments), 1, 1)));
        }
      }
    }
    List<Summary.Dimension> dimensions =
        List.of(
            new Summary.Dimension("arm", arms),
            new Summary.Dimension("", List.of("")),
            new Summary.Dimension("outcomes", List.of(String.valueOf(Summary.PRESENT))));
    return new Summary(
        folds,
        seed,
        covariates,
        List.of(outcome),
        false,
        dimensions,
        cells,
        RecordFormat.read(in, 1, List.of("")));
  }

  private static List<SummaryColumn> readColumns(ByteBuffer in) {
    return readList(
        in,
        () ->
            new SummaryColumn(
                readText(in),
                in.get() != 0,
                readTexts(in),
                in.get() != 0,
                in.getLong(),
                in.getDouble()));
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 checksum = new CRC32();
    checksum.update(bytes, 0, length);
    return (int) checksum.getValue();
  }
}
