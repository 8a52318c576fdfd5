package io.github.crossestimation.data;

import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Require;
import io.github.crossestimation.trial.Allocation;
import io.github.crossestimation.trial.OtherColumns;
import io.github.crossestimation.trial.SharedArms;
import io.github.crossestimation.trial.Trial;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Named columns, as a CSV file or a query gives them, from which a {@link Study} is made. A text
 * that is null or blank is missing, and so is a number that is NaN. Immutable.
 *
 * <p>A column of text whose cells are all decimal numbers counts as numbers, and one of words as
 * categories. Where either reading could be wrong, the column is refused when it is used: see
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
   * A table from rows of text. Spaces around a name or a cell do not count, and a column with no
   * name is left out.
   *
   * @throws IllegalArgumentException if there is no row, a name is repeated, or a row has not one
   *     cell for each name
   */
  public static Table ofRows(
      List<? extends @Nullable String> names,
      List<? extends List<? extends @Nullable String>> records) {
    return Heap.within(() -> empty(records.size()).filled(names, records));
  }

  private Table filled(
      List<? extends @Nullable String> names,
      List<? extends List<? extends @Nullable String>> records) {
    @Nullable String[][] cells = new String[names.size()][rows];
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
      String name = Labels.stripped(Objects.toString(names.get(column), "").replace("\uFEFF", ""));
      if (!name.isEmpty()) {
        add(all, TableColumn.ofText(name, cells[column]));
      }
    }
    return new Table(rows, all);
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
   * A copy in which the cells that read as one of these codes, such as "NA", are missing in every
   * column so far. A code that is a number stands for that number however it is written. It may be
   * a real value in another column, so prefer {@link #withMissingCodesIn} for it.
   */
  public Table withMissingCodes(String... codes) {
    return withMissingCodesIn(names(), codes);
  }

  /**
   * A copy in which these codes are missing in some columns.
   *
   * @throws IllegalArgumentException if there is no such column
   */
  public Table withMissingCodesIn(List<String> names, String... codes) {
    Set<String> given = Set.copyOf(Arrays.stream(codes).map(Labels::stripped).toList());
    return changed(rows, names, column -> column.without(given));
  }

  /**
   * A copy in which these columns hold labels just as they are written, even if they look like
   * numbers, ids or missing values.
   *
   * @throws IllegalArgumentException if there is no such column
   */
  public Table withCategories(String... names) {
    return changed(rows, List.of(names), TableColumn::asCategories);
  }

  /**
   * A copy with the rows, numbered from 0, that pass a test.
   *
   * @throws IllegalArgumentException if none does
   */
  public Table filter(IntPredicate keep) {
    int[] kept = IntStream.range(0, rows).filter(keep).toArray();
    return changed(
        Require.atLeast("The number of rows", kept.length, 1),
        names(),
        column -> column.pick(kept));
  }

  private Table changed(int newRows, List<String> names, UnaryOperator<TableColumn> change) {
    Map<String, TableColumn> all = new LinkedHashMap<>(columns);
    return Heap.within(
        () -> {
          names.forEach(name -> all.put(name, change.apply(column(name))));
          return new Table(newRows, all);
        });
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
   * @throws IllegalArgumentException if there is no such column, it writes one number in two ways,
   *     or it was given as numbers that have lost digits
   */
  public @Nullable String[] text(String name) {
    return column(name).text();
  }

  /**
   * 1 where a column has one of these labels, 0 where it has another, and NaN where it is missing.
   * That makes an event, or an outcome, of a column such as "dead", "transplant" and "alive".
   * Numbers are compared by their value.
   *
   * @throws IllegalArgumentException if there is no such column, no label is given, or one does not
   *     occur; or if the column spells a label in two ways, holds a word such as "NA", or is a
   *     {@link #flag}
   */
  public double[] indicator(String name, String... labels) {
    Require.atLeast("The number of labels", labels.length, 1);
    return column(name).indicator(List.of(labels));
  }

  /**
   * 1 where a column has its only label, such as "Y", and 0 where it is blank.
   *
   * @throws IllegalArgumentException if there is no such column, or it has several labels
   */
  public double[] flag(String name) {
    return column(name).flag();
  }

  /**
   * A column as subgroups or visits. The levels go by the first number in each, so that "Week 2"
   * comes before "Week 12", and otherwise as text. For another order, give {@link #text} to {@link
   * Factor#of(String, String[], List)}.
   *
   * @throws IllegalArgumentException as {@link #text} does
   */
  public Factor factor(String name) {
    return column(name).factor();
  }

  /**
   * A column as one factor of a factorial, with its control as the first level.
   *
   * @throws IllegalArgumentException as {@link #text} does, or if the control does not occur
   */
  public Factor factor(String name, String control) {
    return Factor.of(name, text(name), Labels.controlFirst(factor(name).levels(), control));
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
   *     numbers with other text, has figures such as "1,5" or dates, looks like an id, or has a
   *     number that is infinite or too extreme to square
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
   * A study with these arms and covariates, to which outcomes are then added. Its analysis warns if
   * another column seems to name a cluster, or a unit with several rows.
   *
   * @throws IllegalArgumentException as {@link #covariates} and {@link Study#of(Covariates,
   *     String[], String)} do, or if the arm is among the covariates
   */
  public Study study(String arm, String control, List<String> covariates) {
    if (covariates.contains(arm)) {
      throw new IllegalArgumentException(
          "`" + arm + "` holds the arms, so it cannot be a covariate. Leave it out of them.");
    }
    Trial trial =
        new Trial(covariates(covariates), Allocation.of(List.of(factor(arm, control)), rows));
    int[] sample = SharedArms.sample(rows);
    List<String> others =
        names().stream().filter(name -> !name.equals(arm) && !covariates.contains(name)).toList();
    List<double[]> codes = others.stream().map(name -> column(name).codesAt(sample)).toList();
    return Study.allocated(trial.withOtherColumns(new OtherColumns(sample, others, codes)));
  }

  private TableColumn column(String name) {
    TableColumn found = columns.get(name);
    if (found == null) {
      List<String> likeliestFirst =
          names().stream()
              .sorted(Comparator.comparing(own -> !own.equalsIgnoreCase(name)))
              .toList();
      throw new IllegalArgumentException(
          "No column is named \""
              + name
              + "\". They are "
              + Labels.list(likeliestFirst)
              + "."
              + (columns.size() == 1 ? " If the table is from a file, check its separator." : ""));
    }
    return found;
  }

  /** The table's size and the names of its columns. */
  @Override
  public String toString() {
    return "A table of " + rows + " rows, with the columns " + Labels.list(names());
  }
}
