package io.github.crossestimation.summary;

import static io.github.crossestimation.run.TextFormat.readText;
import static io.github.crossestimation.run.TextFormat.readTexts;
import static io.github.crossestimation.run.TextFormat.writeText;
import static io.github.crossestimation.run.TextFormat.writeTexts;

import io.github.crossestimation.trial.DroppedRows;
import io.github.crossestimation.trial.MissingOutcomeCounts;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A {@link RowRecord} within {@link SummaryFormat}. Formats 3 and 4 each added to it. */
final class RecordFormat {
  private RecordFormat() {}

  static void write(RowRecord record, DataOutputStream out) throws IOException {
    out.writeBoolean(record.marginal());
    out.writeBoolean(record.unseen().complete());
    out.writeInt(record.unseen().counts().size());
    for (Map.Entry<List<String>, Long> count : record.unseen().counts().entrySet()) {
      writeText(out, count.getKey().get(0));
      writeText(out, count.getKey().get(1));
      out.writeLong(count.getValue());
    }
    out.writeInt(record.dropped().byArm().size());
    for (Map.Entry<String, Long> count : record.dropped().byArm().entrySet()) {
      writeText(out, count.getKey());
      out.writeLong(count.getValue());
    }
    writeTexts(out, record.dropped().lacking());
    out.writeBoolean(record.dropped().counted());
    writeText(out, record.repeatedId());
    writeTexts(out, record.warnings());
  }

  static RowRecord read(ByteBuffer in, int version, List<String> outcomes) {
    if (version < 3) {
      return RowRecord.beforeFormat4(MissingOutcomeCounts.UNKNOWN, outcomes, false);
    }
    boolean marginal = in.get() != 0;
    boolean complete = in.get() != 0;
    Map<List<String>, Long> counts = new HashMap<>();
    for (int k = in.getInt(); k > 0; k--) {
      counts.put(List.of(readText(in), readText(in)), in.getLong());
    }
    MissingOutcomeCounts unseen = new MissingOutcomeCounts(counts, complete);
    if (version < 4) {
      return RowRecord.beforeFormat4(unseen, outcomes, marginal);
    }
    Map<String, Long> byArm = new HashMap<>();
    for (int k = in.getInt(); k > 0; k--) {
      byArm.put(readText(in), in.getLong());
    }
    DroppedRows dropped = new DroppedRows(byArm, readTexts(in), in.get() != 0);
    return new RowRecord(unseen, dropped, readText(in), readTexts(in), marginal);
  }
}
