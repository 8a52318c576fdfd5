package io.github.crossestimation.spark;

import io.github.crossestimation.data.Chunk;
import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Summarises one partition of the selected rows, a chunk at a time, as the bytes of a {@link
 * Partial}.
 */
record PartitionSummarizer(
    Selection selection, Map<Integer, List<String>> levels, Summarizer summarizer)
    implements FlatMapFunction<Iterator<Row>, byte[]> {
  private static final int VALUES_PER_CHUNK = 500_000;
  private static final int FEWEST_ROWS_PER_CHUNK = 2000;

  @Override
  public Iterator<byte[]> call(Iterator<Row> rows) {
    int chunkRows =
        Math.max(
            FEWEST_ROWS_PER_CHUNK,
            VALUES_PER_CHUNK / (selection.covariates.size() + selection.outcomes.size() + 2));
    Partial total = Partial.EMPTY;
    while (rows.hasNext() && total.refusal() == null) {
      List<Row> chunk = new ArrayList<>();
      Map<String, Long> dropped = new TreeMap<>();
      Map<List<String>, Long> unseen = new HashMap<>();
      while (rows.hasNext() && chunk.size() < chunkRows) {
        Row row = rows.next();
        String arm = label(row, selection.arm);
        boolean hasBlock = selection.blocks.stream().allMatch(field -> label(row, field) != null);
        if (arm != null && hasBlock && hasOutcome(row)) {
          chunk.add(row);
        } else {
          dropped.merge(arm == null ? "(none)" : arm, 1L, Long::sum);
          if (arm != null
              && hasBlock
              && selection.weights.stream().noneMatch(field -> number(row, field) == 0)) {
            unseen.merge(List.of(arm, block(row)), 1L, Long::sum);
          }
        }
      }
      try {
        total =
            total.merge(
                new Partial(chunk.isEmpty() ? null : summarize(chunk), dropped, unseen, null));
      } catch (IllegalArgumentException e) {
        total = Partial.refusing(e);
      }
    }
    return List.of(total.toBytes()).iterator();
  }

  private boolean hasOutcome(Row row) {
    return selection.outcomes.stream()
        .anyMatch(fields -> fields.stream().noneMatch(field -> Double.isNaN(number(row, field))));
  }

  private TrialMoments summarize(List<Row> rows) {
    String[] ids =
        rows.stream().map(row -> row.getString(selection.id.index())).toArray(String[]::new);
    if (Arrays.asList(ids).contains(null)) {
      throw new IllegalArgumentException(
          "The id is null in some rows. Give every unit an id, or filter those rows out.");
    }
    List<Column> columns =
        selection.covariates.stream().map(field -> covariate(rows, field)).toList();
    Chunk chunk =
        Chunk.of(
            Covariates.wrap(rows.size(), columns, selection.roles.covariates()),
            labels(rows, selection.arm));
    for (int k = 0; k < selection.outcomes.size(); k++) {
      String name = selection.roles.outcomes().get(k).get(0);
      List<double[]> values =
          selection.outcomes.get(k).stream().map(field -> numbers(rows, field)).toList();
      chunk =
          chunk.withOutcome(
              values.size() == 1
                  ? Outcome.of(name, values.get(0))
                  : Outcome.ratio(name, values.get(0), values.get(1)));
    }
    for (Selection.Field field : selection.subgroups) {
      chunk = chunk.withSubgroups(Factor.of(field.name(), labels(rows, field), levelsOf(field)));
    }
    for (Selection.Field field : selection.weights) {
      chunk = chunk.withWeights(weights(rows, field));
    }
    if (!selection.blocks.isEmpty()) {
      chunk = chunk.withBlocks(rows.stream().map(this::block).toArray(String[]::new));
    }
    return summarizer.summarize(chunk, ids);
  }

  private Column covariate(List<Row> rows, Selection.Field field) {
    if (!field.isLabel()) {
      return new Column.Dense(numbers(rows, field));
    }
    String[] texts = rows.stream().map(row -> row.getString(field.index())).toArray(String[]::new);
    return new Column.Categorical(
        Labels.codes(field.name(), texts, levelsOf(field)), levelsOf(field));
  }

  private List<String> levelsOf(Selection.Field field) {
    return Objects.requireNonNull(levels.get(field.index()));
  }

  /** Several columns' labels are joined by colons, with any of their own escaped. */
  private String block(Row row) {
    return selection.blocks.stream()
        .map(field -> Objects.requireNonNull(label(row, field)))
        .map(
            text ->
                selection.blocks.size() == 1
                    ? text
                    : text.replace("\\", "\\\\").replace(":", "\\:"))
        .collect(Collectors.joining(":"));
  }

  private double[] weights(List<Row> rows, Selection.Field field) {
    double[] values = numbers(rows, field);
    for (int i = 0; i < values.length; i++) {
      if (!(values[i] >= 0)) {
        throw refusal(
            rows.get(i),
            field,
            values[i] < 0 ? "negative" : "missing",
            "Each row needs a weight of 0 or more.");
      }
    }
    return values;
  }

  private double[] numbers(List<Row> rows, Selection.Field field) {
    double[] values = new double[rows.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = number(rows.get(i), field);
      if (Double.isInfinite(values[i])) {
        throw refusal(rows.get(i), field, "infinite", "Correct the value, or make it null.");
      }
    }
    return values;
  }

  private IllegalArgumentException refusal(
      Row row, Selection.Field field, String fault, String advice) {
    return new IllegalArgumentException(
        "`"
            + field.name()
            + "` is "
            + fault
            + " for id "
            + row.getString(selection.id.index())
            + ". "
            + advice);
  }

  private static String[] labels(List<Row> rows, Selection.Field field) {
    return rows.stream().map(row -> label(row, field)).toArray(String[]::new);
  }

  private static @Nullable String label(Row row, Selection.Field field) {
    return field.label(row.getString(field.index()));
  }

  private static double number(Row row, Selection.Field field) {
    return row.isNullAt(field.index()) ? Double.NaN : row.getDouble(field.index());
  }
}
