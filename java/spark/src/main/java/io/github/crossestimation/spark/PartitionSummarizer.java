package io.github.crossestimation.spark;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Row;

/** Summarises one partition of the rows that {@link Roles} selects, a chunk at a time. */
record PartitionSummarizer(
    List<String> names, Map<Integer, List<String>> levels, Summarizer summarizer)
    implements FlatMapFunction<Iterator<Row>, Partial> {
  private static final int VALUES_PER_CHUNK = 500_000;
  private static final int FEWEST_ROWS_PER_CHUNK = 2000;

  @Override
  public Iterator<Partial> call(Iterator<Row> rows) {
    int chunkRows =
        Math.max(FEWEST_ROWS_PER_CHUNK, VALUES_PER_CHUNK / (names.size() + Roles.FIRST_COVARIATE));
    Partial total = Partial.EMPTY;
    while (rows.hasNext() && total.refusal() == null) {
      List<Row> chunk = new ArrayList<>();
      Map<String, Long> dropped = new TreeMap<>();
      while (rows.hasNext() && chunk.size() < chunkRows) {
        Row row = rows.next();
        if (armOf(row).isEmpty() || Double.isNaN(numberIn(row, Roles.OUTCOME))) {
          dropped.merge(armOf(row).isEmpty() ? "(none)" : armOf(row), 1L, Long::sum);
        } else {
          chunk.add(row);
        }
      }
      try {
        total = total.merge(new Partial(chunk.isEmpty() ? null : summarize(chunk), dropped, null));
      } catch (IllegalArgumentException e) {
        total = Partial.refusing(e);
      }
    }
    return List.of(total).iterator();
  }

  private TrialMoments summarize(List<Row> chunk) {
    if (chunk.stream().anyMatch(row -> row.isNullAt(Roles.ID))) {
      throw new IllegalArgumentException(
          "The id is null in some rows. Give every unit an id, or filter those rows out.");
    }
    List<Column> columns = new ArrayList<>();
    for (int j = 0; j < names.size(); j++) {
      int field = Roles.FIRST_COVARIATE + j;
      List<String> known = levels.get(j);
      columns.add(
          known == null
              ? new Column.Dense(numbers(chunk, field, "Covariate `" + names.get(j) + "`"))
              : new Column.Categorical(
                  Labels.codes(
                      names.get(j),
                      chunk.stream().map(row -> row.getString(field)).toArray(String[]::new),
                      known),
                  known));
    }
    return summarizer.summarize(
        Covariates.wrap(chunk.size(), columns, names),
        numbers(chunk, Roles.OUTCOME, "The outcome"),
        chunk.stream().map(PartitionSummarizer::armOf).toArray(String[]::new),
        chunk.stream().map(row -> row.getString(Roles.ID)).toArray(String[]::new));
  }

  private static double[] numbers(List<Row> chunk, int field, String what) {
    double[] values = new double[chunk.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = numberIn(chunk.get(i), field);
      if (Double.isInfinite(values[i])) {
        throw new IllegalArgumentException(
            what
                + " is infinite for id "
                + chunk.get(i).getString(Roles.ID)
                + ". Correct the value, or make it null.");
      }
    }
    return values;
  }

  private static double numberIn(Row row, int field) {
    return row.isNullAt(field) ? Double.NaN : row.getDouble(field);
  }

  /** Empty for a missing arm. Whole numbers read "1", as they do everywhere else. */
  private static String armOf(Row row) {
    Object arm = row.get(Roles.ARM);
    if (arm instanceof Double number) {
      return Double.isFinite(number)
          ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
          : "";
    }
    return arm == null || arm.toString().isBlank() ? "" : arm.toString();
  }
}
