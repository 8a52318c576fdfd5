package io.github.crossestimation.data;

import io.github.crossestimation.run.Require;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Named columns, as a CSV file or a query gives them, from which a {@link Study} is made. A text
 * that is null or blank is missing, and so is a number that is NaN. Immutable.
 *
 * <p>A column of text whose cells are all decimal numbers counts as numbers, and one with no number
 * as categories. A covariate that has both is refused, since either reading could be wrong: see
 * {@link #withMissingCodes} and {@link #withCategories}.
 *
 * <pre>{@code
 * Table table = Table.ofRows(header, records).withMissingCodes("NA");
 * Study study =
 *     table
 *         .study("arm", "placebo", List.of("age", "sex"))
 *         .withOutcome(table.outcome("score"))
 *         .withBlocks(table.text("site"));
 * }</pre>
 */
public final class Table {
  private final int rows;
  private final Map<String, TableColumn> columns;

  private Table(int rows, Map<String, TableColumn> columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /**
   * A table of this many rows, with no column yet.
   *
   * @throws IllegalArgumentException if there is no row
   */
  public static Table empty(int rows) {
    return new Table(Require.atLeast("The number of rows", rows, 1), Map.of());
  }

  /**
   * A table from rows of text. Spaces around a name or a cell do not count.
   *
   * @throws IllegalArgumentException if there is no row, a name is repeated, or a row has not one
   *     cell for each name
   */
  public static Table ofRows(
      List<String> names, List<? extends List<? extends @Nullable String>> records) {
    Table table = empty(records.size());
    @Nullable String[][] cells = new String[names.size()][table.rows];
    int row = 0;
    for (List<? extends @Nullable String> record : records) {
      Require.length("Row " + (row + 1), record.size(), names.size(), "column");
      for (int column = 0; column < cells.length; column++) {
        cells[column][row] = record.get(column);
      }
      row++;
    }
    Map<String, TableColumn> all = new LinkedHashMap<>();
    for (int column = 0; column < cells.length; column++) {
      // Some programs begin a file with a byte order mark.
      String name = names.get(column).replace("\uFEFF", "").strip();
      table.add(all, TableColumn.ofText(name, cells[column]));
    }
    return new Table(table.rows, all);
  }

  /**
   * A copy with one more column of numbers.
   *
   * @throws IllegalArgumentException if the name is taken, or unless there is one value for each
   *     row
   */
  public Table withNumbers(String name, double[] values) {
    return with(TableColumn.ofNumbers(name, values));
  }

  /**
   * A copy with one more column of text.
   *
   * @throws IllegalArgumentException if the name is taken, or unless there is one value for each
   *     row
   */
  public Table withText(String name, @Nullable String[] values) {
    return with(TableColumn.ofText(name, values));
  }

  private Table with(TableColumn column) {
    Map<String, TableColumn> all = new LinkedHashMap<>(columns);
    add(all, column);
    return new Table(rows, all);
  }

  private void add(Map<String, TableColumn> all, TableColumn column) {
    Require.length("`" + column.name() + "`", column.length(), rows, "row");
    if (all.put(column.name(), column) != null) {
      throw new IllegalArgumentException(
          "Two columns are named \"" + column.name() + "\". Rename one, or leave it out.");
    }
  }

  /**
   * A copy in which the cells that read as one of these codes, such as "NA" or "-99", are missing
   * in every column so far. A code that is a number stands for that number however it is written.
   */
  public Table withMissingCodes(String... codes) {
    Set<String> given = Set.copyOf(Arrays.stream(codes).map(String::strip).toList());
    Map<String, TableColumn> all = new LinkedHashMap<>(columns);
    all.replaceAll((name, column) -> column.without(given));
    return new Table(rows, all);
  }

  /**
   * A copy in which these columns are categories as covariates, even if their labels are numbers.
   *
   * @throws IllegalArgumentException if there is no such column
   */
  public Table withCategories(String... names) {
    Map<String, TableColumn> all = new LinkedHashMap<>(columns);
    Arrays.stream(names).forEach(name -> all.put(name, column(name).asCategories()));
    return new Table(rows, all);
  }

  /** The number of rows. */
  public int rows() {
    return rows;
  }

  /** The names of the columns, in order. */
  public List<String> names() {
    return List.copyOf(columns.keySet());
  }

  /**
   * A column as numbers, with NaN for a missing one.
   *
   * @throws IllegalArgumentException if there is no such column, or a cell is not a number
   */
  public double[] numbers(String name) {
    return column(name).numbers();
  }

  /**
   * A column as labels, with null for a missing one. They serve as blocks, clusters or ids.
   *
   * @throws IllegalArgumentException if there is no such column
   */
  public @Nullable String[] text(String name) {
    return column(name).text();
  }

  /**
   * 1 where a column has one of these labels, 0 where it has another, and NaN where it is missing.
   * That makes an event, or an outcome, of a column such as "dead", "transplant" and "alive".
   *
   * @throws IllegalArgumentException if there is no such column, no label is given, or one does not
   *     occur
   */
  public double[] indicator(String name, String... labels) {
    Require.atLeast("The number of labels", labels.length, 1);
    Factor factor = factor(name);
    List<String> wanted = List.of(labels);
    for (String label : wanted) {
      if (!factor.levels().contains(label)) {
        throw new IllegalArgumentException(
            "`"
                + name
                + "` never holds \""
                + label
                + "\". It holds "
                + Labels.list(factor.levels())
                + ".");
      }
    }
    return Arrays.stream(factor.codes())
        .mapToDouble(
            code -> code < 0 ? Double.NaN : wanted.contains(factor.levels().get(code)) ? 1 : 0)
        .toArray();
  }

  /**
   * A column as subgroups, or as one factor of a factorial. The levels go from the smallest if they
   * are numbers, and are otherwise sorted as text. For another order, as visits may need, give
   * {@link #text} to {@link Factor#of(String, String[], List)}.
   *
   * @throws IllegalArgumentException if there is no such column
   */
  public Factor factor(String name) {
    return column(name).factor();
  }

  /**
   * A column of numbers as an outcome of the same name. {@link Outcome} makes the other kinds from
   * {@link #numbers} and {@link #indicator}.
   *
   * @throws IllegalArgumentException if there is no such column, or a cell is not a finite number
   */
  public Outcome outcome(String name) {
    return Outcome.of(name, numbers(name));
  }

  /**
   * Some columns as covariates, which may have missing values.
   *
   * @throws IllegalArgumentException if there is no such column, or one is named twice, mixes
   *     numbers with other text, or has a number that is infinite or too extreme to square
   */
  public Covariates covariates(List<String> names) {
    for (String name : names) {
      if (Collections.frequency(names, name) > 1) {
        throw new IllegalArgumentException("The covariate `" + name + "` is named twice.");
      }
    }
    Covariates all = Covariates.none(rows);
    for (String name : names) {
      all = all.with(name, column(name).covariate());
    }
    return all;
  }

  /**
   * A study with these arms and covariates, to which outcomes are then added.
   *
   * @throws IllegalArgumentException as {@link #covariates} and {@link Study#of(Covariates,
   *     String[], String)} do, or if the arm is among the covariates
   */
  public Study study(String arm, String control, List<String> covariates) {
    if (covariates.contains(arm)) {
      throw new IllegalArgumentException(
          "`" + arm + "` holds the arms, so it cannot be a covariate. Leave it out of them.");
    }
    return Study.of(covariates(covariates), text(arm), control);
  }

  private TableColumn column(String name) {
    TableColumn found = columns.get(name);
    if (found == null) {
      throw new IllegalArgumentException(
          "No column is named \"" + name + "\". They are " + Labels.list(names()) + ".");
    }
    return found;
  }

  /** The table's size and the names of its columns. */
  @Override
  public String toString() {
    return "A table of " + rows + " rows, with the columns " + Labels.list(names());
  }
}
