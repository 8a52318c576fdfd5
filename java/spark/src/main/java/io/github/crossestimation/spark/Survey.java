package io.github.crossestimation.spark;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.count_distinct;
import static org.apache.spark.sql.functions.isnan;
import static org.apache.spark.sql.functions.least;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.posexplode;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.when;

import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.summary.SummarySize;
import io.github.crossestimation.trial.ValueRules;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;

/**
 * The light passes that come before the work: for levels, for the summary's size, and for repeated
 * ids.
 */
final class Survey {
  private Survey() {}

  /** By its place, the sorted levels of each string covariate and each variable of subgroups. */
  static Map<Integer, List<String>> levels(Selection selection) {
    List<Selection.Field> fields =
        Stream.concat(
                selection.covariates.stream().filter(Selection.Field::isLabel),
                selection.subgroups.stream())
            .toList();
    Map<Integer, List<String>> levels = new HashMap<>();
    if (fields.isEmpty()) {
      return levels;
    }
    List<Row> found =
        selection
            .rows()
            .select(
                posexplode(
                    array(fields.stream().map(Selection.Field::column).toArray(Column[]::new))))
            .where(col("col").isNotNull())
            .distinct()
            .limit(Summarizer.MOST_COLUMNS + Limits.EFFECTS + 1)
            .collectAsList();
    for (int k = 0; k < fields.size(); k++) {
      int position = k;
      Selection.Field field = fields.get(k);
      Stream<String> texts =
          found.stream().filter(row -> row.getInt(0) == position).map(row -> row.getString(1));
      levels.put(
          field.index(),
          (selection.subgroups.contains(field)
                  ? texts.map(field::label).filter(Objects::nonNull).distinct()
                  : texts)
              .sorted(field.order())
              .toList());
    }
    requireWidth(selection, levels);
    ValueRules.requireFewMeans(
        selection.outcomes.size(),
        1 + selection.subgroups.stream().mapToLong(field -> countOf(field, levels)).sum(),
        2);
    return levels;
  }

  /** Numbers in strings are the usual cause of too many columns, so the refusal names them. */
  private static void requireWidth(Selection selection, Map<Integer, List<String>> levels) {
    try {
      SummarySize.requireWidth(covariateColumns(selection, levels));
    } catch (IllegalArgumentException refusal) {
      List<String> causes = TextColumns.numbersAsLevels(selection, levels);
      throw causes.isEmpty()
          ? refusal
          : new IllegalArgumentException(refusal.getMessage() + " " + causes.get(0));
    }
  }

  private static int countOf(Selection.Field field, Map<Integer, List<String>> levels) {
    return levels.getOrDefault(field.index(), List.of("")).size();
  }

  private static int covariateColumns(Selection selection, Map<Integer, List<String>> levels) {
    return selection.covariates.stream().mapToInt(field -> countOf(field, levels)).sum();
  }

  /**
   * Refuses a summary that could not be stored. It reads the data only if the worst case is too
   * large.
   */
  static void requireStorable(Selection selection, Map<Integer, List<String>> levels, int folds) {
    int narrowest =
        covariateColumns(selection, levels)
            + selection.outcomes.stream().mapToInt(List::size).sum();
    int widest = narrowest + selection.covariates.size();
    boolean weighted = !selection.weights.isEmpty();
    Map<String, Long> groups = new LinkedHashMap<>();
    selection.subgroups.forEach(field -> groups.put(field.name(), (long) countOf(field, levels)));
    double mostCells =
        groups.values().stream().mapToDouble(count -> count + 1.0).reduce(1, (a, b) -> a * b)
            * folds
            * Limits.SUMMARY_ARMS
            * (Math.pow(2, selection.outcomes.size()) - 1);
    if (selection.blocks.isEmpty()
        && SummarySize.of(widest, weighted, (long) mostCells, folds, 0, 0, 0, groups).fits()) {
      return;
    }
    Row counts = countCells(selection, folds);
    SummarySize.requireFewArms(counts.getLong(1));
    IntFunction<SummarySize> size =
        width ->
            SummarySize.of(
                width,
                weighted,
                counts.getLong(0),
                folds,
                counts.getLong(1),
                counts.getLong(2),
                counts.getLong(3),
                groups);
    if (!size.apply(widest).fits()) {
      size.apply(narrowest + countIncomplete(selection)).requireStorable();
    }
  }

  /** The numbers of cells, arms, blocks and patterns of missing outcomes. */
  private static Row countCells(Selection selection, int folds) {
    Column pattern =
        concat(
            selection.outcomes.stream()
                .map(
                    fields ->
                        when(
                                fields.stream()
                                    .map(Survey::isMissing)
                                    .reduce(lit(false), Column::or),
                                "0")
                            .otherwise("1"))
                .toArray(Column[]::new));
    return selection
        .rows()
        .groupBy(
            selection.arm.column().as("arm"),
            together(selection.blocks).as("block"),
            pattern.as("pattern"),
            together(selection.subgroups).as("levels"))
        .count()
        .where(col("arm").isNotNull().and(col("pattern").contains("1")))
        .agg(
            coalesce(sum(least(col("count"), lit(folds))), lit(0L)),
            count_distinct(col("arm")),
            count_distinct(col("block")),
            count_distinct(col("pattern")))
        .first();
  }

  private static Column together(List<Selection.Field> fields) {
    return struct(
        Stream.concat(Stream.of(lit(0)), fields.stream().map(Selection.Field::column))
            .toArray(Column[]::new));
  }

  /** The covariates that have a missing value, each of which adds a column. */
  private static int countIncomplete(Selection selection) {
    if (selection.covariates.isEmpty()) {
      return 0;
    }
    Column flags =
        array(selection.covariates.stream().map(Survey::isMissing).toArray(Column[]::new));
    return (int) selection.rows().select(posexplode(flags)).where(col("col")).distinct().count();
  }

  private static Column isMissing(Selection.Field field) {
    return field.isLabel()
        ? field.column().isNull()
        : field.column().isNull().or(isnan(field.column()));
  }

  static void requireDistinctIds(Selection selection) {
    List<Row> found =
        selection
            .ids()
            .where(col("id").cast("string").rlike("\\S"))
            .groupBy("id")
            .count()
            .where(col("count").gt(1))
            .takeAsList(1);
    if (!found.isEmpty()) {
      Row repeated = found.get(0);
      throw new IllegalArgumentException(
          "`"
              + selection.id.name()
              + "` holds "
              + repeated.get(0)
              + " in "
              + repeated.getLong(1)
              + " rows. Each row is taken as randomized on its own, so a unit with several would"
              + " make the interval too short. Combine them first. If the ids are known to differ,"
              + " withIdCheck(false) saves this check's shuffle.");
    }
  }
}
