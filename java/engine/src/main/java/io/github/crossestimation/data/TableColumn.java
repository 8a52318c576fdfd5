package io.github.crossestimation.data;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One column of a {@link Table}, which is read as numbers or as labels when it is used. */
final class TableColumn {
  /** Java's own parser would also take "1d", "0x1p3" and "NaN". */
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(?:[0-9]+(?:[.][0-9]*)?|[.][0-9]+)(?:[eE][+-]?[0-9]+)?");

  private final String name;

  /** By row, the number that the cell holds, or NaN if it holds none. */
  private final double[] values;

  /** By row, the text or null; itself null for a column that was given as numbers. */
  private final @Nullable String @Nullable [] cells;

  private final boolean categories;

  private TableColumn(
      String name, double[] values, @Nullable String @Nullable [] cells, boolean categories) {
    this.name = Objects.requireNonNull(name, "name");
    this.values = values;
    this.cells = cells;
    this.categories = categories;
  }

  static TableColumn ofNumbers(String name, double[] values) {
    return new TableColumn(name, values.clone(), null, false);
  }

  static TableColumn ofText(String name, @Nullable String[] given) {
    @Nullable String[] cells = new String[given.length];
    double[] values = new double[given.length];
    for (int row = 0; row < given.length; row++) {
      String cell = given[row];
      cell = cell == null || Labels.isBlank(cell) ? null : cell.strip();
      cells[row] = cell;
      values[row] = cell == null ? Double.NaN : parse(cell);
    }
    return new TableColumn(name, values, cells, false);
  }

  private static double parse(String text) {
    return DECIMAL.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
  }

  String name() {
    return name;
  }

  int length() {
    return values.length;
  }

  TableColumn asCategories() {
    return new TableColumn(name, values, cells, true);
  }

  TableColumn without(Set<String> codes) {
    double[] numbers = codes.stream().mapToDouble(TableColumn::parse).toArray();
    double[] kept = values.clone();
    @Nullable String[] text = cells == null ? null : cells.clone();
    for (int row = 0; row < kept.length; row++) {
      String cell = text == null ? null : text[row];
      boolean missing = cell != null && codes.contains(cell);
      for (double number : numbers) {
        missing |= number == kept[row];
      }
      if (missing) {
        kept[row] = Double.NaN;
        if (text != null) {
          text[row] = null;
        }
      }
    }
    return new TableColumn(name, kept, text, categories);
  }

  @Nullable String[] text() {
    if (cells != null) {
      return cells.clone();
    }
    @Nullable String[] text = new String[values.length];
    for (int row = 0; row < text.length; row++) {
      if (Double.isFinite(values[row])) {
        text[row] = BigDecimal.valueOf(values[row]).stripTrailingZeros().toPlainString();
      } else if (!Double.isNaN(values[row])) {
        text[row] = Double.toString(values[row]);
      }
    }
    return text;
  }

  double[] numbers() {
    requireNumbers("");
    return values.clone();
  }

  Factor factor() {
    @Nullable String[] text = text();
    Comparator<String> order =
        firstWord() < 0
            ? Comparator.<String>comparingDouble(Double::parseDouble)
                .thenComparing(Comparator.naturalOrder())
            : Comparator.naturalOrder();
    List<String> levels =
        Arrays.stream(text).filter(Objects::nonNull).distinct().sorted(order).toList();
    return Factor.of(name, text, levels);
  }

  Column covariate() {
    if (categories || (firstWord() >= 0 && Arrays.stream(values).allMatch(Double::isNaN))) {
      return factor().column();
    }
    requireNumbers(" If the column holds categories, call withCategories(\"" + name + "\").");
    return new Column.Dense(values.clone());
  }

  /** The first row that holds something other than a number, or -1. */
  private int firstWord() {
    for (int row = 0; cells != null && row < cells.length; row++) {
      if (cells[row] != null && Double.isNaN(values[row])) {
        return row;
      }
    }
    return -1;
  }

  private void requireNumbers(String otherAdvice) {
    int row = firstWord();
    if (row >= 0) {
      String cell = text()[row];
      throw new IllegalArgumentException(
          "`"
              + name
              + "` holds \""
              + cell
              + "\" in row "
              + (row + 1)
              + ", which is not a decimal number. If that means a missing value, call"
              + " withMissingCodes(\""
              + cell
              + "\")."
              + otherAdvice);
    }
  }
}
