package io.github.crossestimation.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.unix_date;

import io.github.crossestimation.data.Labels;
import io.github.crossestimation.run.Require;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/**
 * Picks a trial's columns out of a dataset: measurements as doubles, and labels as plain strings,
 * which keeps every digit of a long and drops any collation.
 */
final class Selection implements Serializable {
  private static final long serialVersionUID = 1;

  /** A column by its name in the user's dataset, and its place among the selected ones. */
  record Field(String name, int index, boolean isLabel, boolean isNumeric) implements Serializable {
    Column column() {
      return col("c" + index);
    }

    /** A value's label, or null if it has none. A number reads "1" or "0.1", whatever its type. */
    @Nullable String label(@Nullable String text) {
      if (text == null || !isNumeric) {
        return text;
      }
      return text.equals("NaN") || text.endsWith("Infinity")
          ? null
          : new BigDecimal(text).stripTrailingZeros().toPlainString();
    }

    Comparator<String> order() {
      return isNumeric ? Comparator.comparing(BigDecimal::new) : Comparator.naturalOrder();
    }
  }

  final Roles roles;
  final Field arm;
  final Field id;
  final List<List<Field>> outcomes;
  final List<Field> weights;
  final List<Field> blocks;
  final List<Field> subgroups;
  final List<Field> covariates;

  private final transient Dataset<Row> source;
  private final transient List<Column> columns = new ArrayList<>();

  Selection(Roles roles, Dataset<Row> source) {
    if (source.getClass().getName().contains(".connect.")) {
      throw new IllegalArgumentException(
          "Spark Connect is not supported. Run this in a classic Spark application.");
    }
    Require.atLeast("The number of outcomes", roles.outcomes().size(), 1);
    this.roles = roles;
    this.source = source;
    DataType idType = typeOf(roles.id());
    if (!(idType instanceof StringType
        || List.of(
                DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType)
            .contains(idType))) {
      throw wrongType(roles.id(), "integers or strings");
    }
    id = label(roles.id());
    arm = label(roles.treatment());
    outcomes =
        roles.outcomes().stream()
            .map(outcome -> outcome.stream().skip(1).map(this::measurement).toList())
            .toList();
    weights = roles.weights().stream().map(this::measurement).toList();
    blocks = roles.blocks().stream().map(this::label).toList();
    subgroups = roles.subgroups().stream().map(this::label).toList();
    covariates =
        roles.covariates().stream()
            .map(name -> isText(name) ? label(name) : measurement(name))
            .toList();
  }

  Dataset<Row> rows() {
    return source.select(columns.toArray(new Column[0]));
  }

  /** The ids alone, with any collation, under which two may be equal. */
  Dataset<Row> ids() {
    return source.select(named(roles.id()).as("id"));
  }

  boolean isText(String name) {
    return typeOf(name) instanceof StringType;
  }

  private Field label(String name) {
    if (!(isText(name) || isNumber(name) || isTime(name))) {
      throw wrongType(name, "numbers, booleans, strings or dates");
    }
    return add(name, named(name), DataTypes.StringType);
  }

  private Field measurement(String name) {
    if (isTime(name) && roles.covariates().contains(name)) {
      // As R counts them: a date in days, and a time in seconds.
      Column time = named(name);
      return add(
          name,
          typeOf(name).equals(DataTypes.DateType)
              ? unix_date(time)
              : time.cast(DataTypes.TimestampType),
          DataTypes.DoubleType);
    }
    if (!isNumber(name)) {
      throw wrongType(
          name,
          roles.covariates().contains(name)
              ? "numbers, booleans, strings or dates"
              : "numbers or booleans");
    }
    return add(name, named(name), DataTypes.DoubleType);
  }

  private Field add(String name, Column values, DataType type) {
    columns.add(values.cast(type).as("c" + columns.size()));
    return new Field(
        name, columns.size() - 1, type instanceof StringType, typeOf(name) instanceof NumericType);
  }

  private boolean isNumber(String name) {
    return typeOf(name) instanceof NumericType || typeOf(name).equals(DataTypes.BooleanType);
  }

  private boolean isTime(String name) {
    return List.of(DataTypes.DateType, DataTypes.TimestampType, DataTypes.TimestampNTZType)
        .contains(typeOf(name));
  }

  private static Column named(String name) {
    return col("`" + name.replace("`", "``") + "`");
  }

  private DataType typeOf(String name) {
    if (!Arrays.asList(source.columns()).contains(name)) {
      throw new IllegalArgumentException(
          "The dataset has no column `"
              + name
              + "`. It has "
              + Labels.list(List.of(source.columns()))
              + ".");
    }
    return source.schema().apply(name).dataType();
  }

  private IllegalArgumentException wrongType(String name, String wanted) {
    return new IllegalArgumentException(
        "Column `"
            + name
            + "` is of type "
            + typeOf(name).simpleString()
            + ", but must hold "
            + wanted
            + ". Cast it first.");
  }
}
