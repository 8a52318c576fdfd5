package io.github.crossestimation.data;

import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.BadRow;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Named columns measured before treatment: dense or sparse numbers, and categories. Immutable; the
 * factories copy what they are given.
 *
 * <p>A missing number is NaN and a missing category null. Estimators keep such rows: a number is
 * filled with its column's mean beside an indicator of missingness, and a category gets a level of
 * its own.
 */
public final class Covariates {
  private final int rows;
  private final List<Column> columns;
  private final IntFunction<String> names;
  private final BitSet incomplete;
  private @Nullable Features features;

  private Covariates(int rows, List<Column> columns, IntFunction<String> names, BitSet incomplete) {
    this.rows = rows;
    this.columns = List.copyOf(columns);
    this.names = names;
    this.incomplete = incomplete;
  }

  /** No covariates, for the given number of rows; also the start for adding columns by name. */
  public static Covariates none(int rows) {
    return wrap(rows, List.of(), List.of());
  }

  /**
   * Covariates from {@code values[column][row]}. The columns are named V1, V2 and so on.
   *
   * @throws IllegalArgumentException if there is no column, their lengths differ, or a value is
   *     infinite or too extreme to square
   */
  public static Covariates ofColumns(double[][] values) {
    Require.atLeast("The number of columns", values.length, 1);
    Heap.require(16.0 * values.length * values[0].length, "A copy of the covariates");
    List<Column> columns = new ArrayList<>();
    for (double[] column : values) {
      columns.add(new Column.Dense(column.clone()));
    }
    return wrap(values[0].length, columns, List.of());
  }

  /**
   * Covariates from {@code values[row][column]}.
   *
   * @throws IllegalArgumentException if there is no row, their lengths differ, or a value is
   *     infinite or too extreme to square
   */
  public static Covariates ofRows(double[][] values) {
    Require.atLeast("The number of rows", values.length, 1);
    int width = values[0].length;
    Heap.require(16.0 * values.length * width, "A copy of the covariates");
    double[][] byColumn = new double[width][values.length];
    for (int i = 0; i < values.length; i++) {
      Require.length("Row " + (i + 1), values[i].length, width, "column");
      for (int j = 0; j < width; j++) {
        byColumn[j][i] = values[i][j];
      }
    }
    return wrap(
        values.length, Arrays.stream(byColumn).<Column>map(Column.Dense::new).toList(), List.of());
  }

  /**
   * Covariates from compressed columns: column j holds the entries from {@code starts[j]} up to
   * {@code starts[j + 1]}, with row indices that ascend from 0.
   *
   * @throws IllegalArgumentException if the arrays are not in that form, or a value is infinite or
   *     too extreme to square
   */
  public static Covariates ofCompressedColumns(
      int rows, int[] starts, int[] rowIndices, double[] values) {
    return wrap(rows, compressedColumns(rows, starts, rowIndices, values), List.of());
  }

  @Internal
  public static List<Column> compressedColumns(
      int rows, int[] starts, int[] rowIndices, double[] values) {
    Require.length("rowIndices", rowIndices.length, values.length, "stored value");
    if (starts.length == 0 || starts[0] != 0 || starts[starts.length - 1] != values.length) {
      throw new IllegalArgumentException(
          "starts must run from 0 to the number of stored values, " + values.length + ".");
    }
    List<Column> columns = new ArrayList<>();
    for (int j = 0; j + 1 < starts.length; j++) {
      if (starts[j + 1] < starts[j] || starts[j + 1] > values.length) {
        throw new IllegalArgumentException(
            "starts must ascend, but does not at column " + (j + 1) + ".");
      }
      int[] at = Arrays.copyOfRange(rowIndices, starts[j], starts[j + 1]);
      for (int k = 0; k < at.length; k++) {
        if (at[k] >= rows || at[k] <= (k == 0 ? -1 : at[k - 1])) {
          throw new IllegalArgumentException(
              "rowIndices of column "
                  + (j + 1)
                  + " must ascend and lie below "
                  + rows
                  + ", but hold "
                  + at[k]
                  + ".");
        }
      }
      columns.add(
          new Column.Sparse(rows, at, Arrays.copyOfRange(values, starts[j], starts[j + 1])));
    }
    return columns;
  }

  /** Takes the columns without copying. With no names they are V1, V2 and so on. */
  @Internal
  public static Covariates wrap(int rows, List<Column> columns, List<String> names) {
    IntFunction<String> naming = names.isEmpty() ? j -> "V" + (j + 1) : List.copyOf(names)::get;
    BitSet incomplete = new BitSet();
    for (int j = 0; j < columns.size(); j++) {
      incomplete.set(j, checkAndFindMissing(columns.get(j), rows, naming, j));
    }
    return new Covariates(rows, columns, naming, incomplete);
  }

  /**
   * A copy with one more column of numbers.
   *
   * @throws IllegalArgumentException unless there is one value for each row, or if a value is
   *     infinite or too extreme to square
   */
  public Covariates withNumbers(String name, double[] values) {
    return with(name, new Column.Dense(values.clone()));
  }

  /**
   * A copy with one more column of categories, whose levels are its values in sorted order.
   *
   * @throws IllegalArgumentException unless there is one value for each row
   */
  public Covariates withCategories(String name, @Nullable String[] values) {
    return withCategories(
        name, values, Arrays.stream(values).filter(Objects::nonNull).distinct().sorted().toList());
  }

  /**
   * A copy with one more column of categories, whose levels are in the order given.
   *
   * @throws IllegalArgumentException unless there is one value for each row, or if a level is
   *     repeated or a value is not among the levels
   */
  public Covariates withCategories(String name, @Nullable String[] values, List<String> levels) {
    return with(
        name, new Column.Categorical(Labels.codes(name, values, levels), List.copyOf(levels)));
  }

  /**
   * A copy whose columns have these names.
   *
   * @throws IllegalArgumentException unless there is one name for each column
   */
  public Covariates withNames(List<String> newNames) {
    Require.length("names", newNames.size(), columns.size(), "column");
    return new Covariates(rows, columns, List.copyOf(newNames)::get, incomplete);
  }

  /** The number of rows, counting those with missing values. */
  public int rows() {
    return rows;
  }

  /** The columns' names before encoding, so that a column of categories has just one. */
  public List<String> names() {
    return IntStream.range(0, columns.size()).mapToObj(names).toList();
  }

  /** The names of the complete numeric columns that linear and custom learners work on. */
  public List<String> encodedNames() {
    return features().names();
  }

  /**
   * A copy of the column at this place among the {@link #encodedNames()}.
   *
   * @throws IndexOutOfBoundsException if there is no such column
   */
  public double[] encodedColumn(int index) {
    return features().columns().get(index).toArray().clone();
  }

  @Internal
  public String name(int column) {
    return names.apply(column);
  }

  @Internal
  public List<Column> columns() {
    return columns;
  }

  @Internal
  public boolean hasMissing(int column) {
    return incomplete.get(column);
  }

  /** The first column with a missing value, or -1. */
  @Internal
  public int firstIncomplete() {
    return incomplete.nextSetBit(0);
  }

  /** A copy with some of the rows, which must ascend. */
  @Internal
  public Covariates pick(int[] picked) {
    return picked.length == rows ? this : repeating(picked);
  }

  /** A copy with some of the rows, in any order. They may repeat. */
  @Internal
  public Covariates repeating(int[] picked) {
    Heap.require(
        16.0 * picked.length * columns.stream().filter(Column.Dense.class::isInstance).count(),
        "A copy of the covariates");
    Groups places =
        columns.stream().anyMatch(Column.Sparse.class::isInstance) ? Groups.of(picked, rows) : null;
    List<Column> copies = new ArrayList<>();
    for (Column column : columns) {
      copies.add(
          places != null && column instanceof Column.Sparse sparse
              ? sparse.pick(places)
              : column.pick(picked));
    }
    return wrap(picked.length, copies, names());
  }

  /** The numeric encoding, made once and so the same in every fold and repeat. */
  @Internal
  public synchronized Features features() {
    if (features == null) {
      features = Features.encode(this, false);
    }
    return features;
  }

  @Internal
  public Covariates with(String name, Column column) {
    List<Column> allColumns = new ArrayList<>(columns);
    List<String> allNames = new ArrayList<>(names());
    allColumns.add(column);
    allNames.add(name);
    BitSet nowIncomplete = (BitSet) incomplete.clone();
    nowIncomplete.set(
        columns.size(), checkAndFindMissing(column, rows, allNames::get, columns.size()));
    return new Covariates(rows, allColumns, allNames::get, nowIncomplete);
  }

  private static boolean checkAndFindMissing(
      Column column, int rows, IntFunction<String> names, int j) {
    if (column.length() != rows) {
      Require.length("Covariate `" + names.apply(j) + "`", column.length(), rows, "row");
    }
    if (column instanceof Column.Categorical categorical) {
      return Arrays.stream(categorical.codes()).anyMatch(code -> code < 0);
    }
    double[] values = ((Column.Numeric) column).values();
    // One quick sum clears the usual column of anything missing, infinite or extreme.
    double squares = Vectors.dot(values, values);
    if (squares > 1e-120 && squares < 1e120) {
      return false;
    }
    String name = "Covariate `" + names.apply(j) + "`";
    double largest = 0;
    for (int k = 0; k < values.length; k++) {
      if (Double.isInfinite(values[k])) {
        int row = column instanceof Column.Sparse sparse ? sparse.rows()[k] : k;
        throw BadRow.infinite(name, row);
      }
      largest = Math.abs(values[k]) > largest ? Math.abs(values[k]) : largest;
    }
    Require.squarable(name, largest);
    return Double.isNaN(squares);
  }
}
