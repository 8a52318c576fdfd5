package io.github.crossestimation.spark;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.posexplode;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.data.Summarizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;

/** Picks a trial's columns out of a dataset, as doubles and strings in a fixed order. */
record Roles(String outcome, String treatment, String id, List<String> covariates) {
  static final int OUTCOME = 0;
  static final int ARM = 1;
  static final int ID = 2;
  static final int FIRST_COVARIATE = 3;

  Roles {
    for (String role : List.of(outcome, treatment)) {
      if (covariates.contains(role)) {
        throw new IllegalArgumentException(
            "covariates includes `" + role + "`, the outcome or the treatment. Leave it out.");
      }
    }
    Summarizer.requireWidth(covariates.size());
  }

  boolean treatmentIsText(Dataset<Row> rows) {
    return typeOf(rows, treatment) instanceof StringType;
  }

  Dataset<Row> select(Dataset<Row> rows) {
    DataType idType = typeOf(rows, id);
    if (!(idType instanceof StringType
        || List.of(
                DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType)
            .contains(idType))) {
      throw wrongType(id, idType, "integers or strings");
    }
    if (typeOf(rows, outcome) instanceof StringType) {
      throw wrongType(outcome, DataTypes.StringType, "numbers or booleans");
    }
    boolean logical = typeOf(rows, treatment).equals(DataTypes.BooleanType);
    List<Column> columns =
        new ArrayList<>(
            List.of(
                plain(rows, outcome),
                logical ? named(treatment).cast("string") : plain(rows, treatment),
                named(id).cast("string")));
    covariates.forEach(name -> columns.add(plain(rows, name)));
    return rows.select(
        IntStream.range(0, columns.size())
            .mapToObj(k -> columns.get(k).as("c" + k))
            .toArray(Column[]::new));
  }

  /** The sorted levels of each string covariate, by its index; finding them takes one pass. */
  static Map<Integer, List<String>> levels(Dataset<Row> selected) {
    int[] strings =
        IntStream.range(FIRST_COVARIATE, selected.schema().size())
            .filter(k -> selected.schema().apply(k).dataType() instanceof StringType)
            .toArray();
    Map<Integer, List<String>> levels = new HashMap<>();
    if (strings.length == 0) {
      return levels;
    }
    List<Row> found =
        selected
            .select(
                posexplode(
                    array(
                        Arrays.stream(strings).mapToObj(k -> col("c" + k)).toArray(Column[]::new))))
            .where(col("col").isNotNull())
            .distinct()
            .limit(Summarizer.MOST_COLUMNS + 1)
            .collectAsList();
    Summarizer.requireWidth(found.size());
    for (int s = 0; s < strings.length; s++) {
      int position = s;
      levels.put(
          strings[s] - FIRST_COVARIATE,
          found.stream()
              .filter(row -> row.getInt(0) == position)
              .map(row -> row.getString(1))
              .sorted()
              .toList());
    }
    return levels;
  }

  private static Column plain(Dataset<Row> rows, String name) {
    DataType type = typeOf(rows, name);
    if (type instanceof StringType) {
      return named(name);
    }
    if (!(type instanceof NumericType || type.equals(DataTypes.BooleanType))) {
      throw wrongType(name, type, "numbers, booleans or strings");
    }
    return named(name).cast("double");
  }

  private static Column named(String name) {
    return col("`" + name.replace("`", "``") + "`");
  }

  private static DataType typeOf(Dataset<Row> rows, String name) {
    if (!Arrays.asList(rows.columns()).contains(name)) {
      throw new IllegalArgumentException(
          "The dataset has no column `"
              + name
              + "`. It has "
              + Labels.list(List.of(rows.columns()))
              + ".");
    }
    return rows.schema().apply(name).dataType();
  }

  private static IllegalArgumentException wrongType(String name, DataType type, String wanted) {
    return new IllegalArgumentException(
        "Column `"
            + name
            + "` is of type "
            + type.simpleString()
            + ", but must hold "
            + wanted
            + ". Cast it first.");
  }
}
