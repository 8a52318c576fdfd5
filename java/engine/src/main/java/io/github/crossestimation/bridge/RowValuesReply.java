package io.github.crossestimation.bridge;

import io.github.crossestimation.infer.RowValues;
import io.github.crossestimation.linalg.PlainArrays;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Flattens the values that were kept for each row, one outcome and repeat after another. */
final class RowValuesReply {
  private RowValuesReply() {}

  static void write(List<RowValues> all, Fields out) {
    if (all.isEmpty()) {
      return;
    }
    List<RowValues.Columns> parts = all.stream().map(RowValues::columns).toList();
    out.putTexts("kept.outcome", all.stream().map(RowValues::outcome).toList());
    out.putEach("kept.repeat", all, own -> own.repeat() + 1);
    out.putEach("kept.size", parts, own -> own.rows().length);
    out.put("kept.row", fromOne(parts, RowValues.Columns::rows));
    out.put("kept.arm", fromOne(parts, RowValues.Columns::arms));
    out.put("kept.fold", fromOne(parts, RowValuesReply::foldsOrNone));
    out.put("kept.observed", joined(parts, RowValues.Columns::observed));
    IntStream.range(0, parts.get(0).predictions().length)
        .forEach(
            arm -> out.put("predictions:" + arm, joined(parts, own -> own.predictions()[arm])));
    IntStream.range(0, parts.get(0).influences().length)
        .forEach(k -> out.put("influences:" + k, joined(parts, own -> own.influences()[k])));
  }

  /** R gets fold 0 where there were none. */
  private static int[] foldsOrNone(RowValues.Columns own) {
    int[] folds = own.folds();
    return folds != null ? folds : Arrays.stream(own.rows()).map(row -> -1).toArray();
  }

  private static int[] fromOne(
      List<RowValues.Columns> parts, Function<RowValues.Columns, int[]> column) {
    return parts.stream()
        .map(column)
        .flatMapToInt(Arrays::stream)
        .map(index -> index + 1)
        .toArray();
  }

  private static double[] joined(
      List<RowValues.Columns> parts, Function<RowValues.Columns, double[]> column) {
    return PlainArrays.concatenate(parts.stream().map(column).toList());
  }
}
