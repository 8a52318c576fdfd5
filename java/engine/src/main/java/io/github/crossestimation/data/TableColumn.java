package io.github.crossestimation.data;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.trial.LabelRules;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One column of a {@link Table}, which is read as numbers or as labels when it is used. Where two
 * readings are plausible it is refused, until the user declares it categories.
 */
final class TableColumn {
  /** Java's own parser would also take "1d", "0x1p3" and "NaN". */
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(?:[0-9]+(?:[.][0-9]*)?|[.][0-9]+)(?:[eE][+-]?[0-9]{1,4})?");

  /** Digits with marks but no letter, as in "1,5", "52%" or a date. */
  private static final Pattern FIGURE = Pattern.compile("[^\\p{L}0-9]*+[0-9]\\P{L}*+");

  private static final Pattern INNER_NUMBER =
      Pattern.compile("(?:(?<![\\p{L}0-9])-)?[0-9]+(?:[.][0-9]+)?");

  /** From here on, a double no longer holds every whole number. */
  private static final double INEXACT = 0x1p53;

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
      cell = cell == null || Labels.isBlank(cell) ? null : Labels.stripped(cell);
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

  TableColumn pick(int[] rows) {
    @Nullable String[] all = cells;
    return new TableColumn(
        name,
        PlainArrays.pick(values, rows),
        all == null ? null : Arrays.stream(rows).mapToObj(row -> all[row]).toArray(String[]::new),
        categories);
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

  double[] numbers() {
    requireNumbers(" For an outcome or an event with labels, call indicator().");
    return values.clone();
  }

  @Nullable String[] text() {
    if (cells != null) {
      requireOneFormOfEachNumber(cells);
      return cells.clone();
    }
    @Nullable String[] text = new String[values.length];
    for (int row = 0; row < text.length; row++) {
      if (Math.abs(values[row]) >= INEXACT) {
        throw refusal(
            "holds "
                + values[row]
                + " in row "
                + (row + 1)
                + ", which has too many digits for a label that is held as a number. Give the"
                + " column to withText().");
      }
      text[row] = Double.isNaN(values[row]) ? null : plain(BigDecimal.valueOf(values[row]));
    }
    return text;
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }

  /** "3" and "3.0" are nearly always one label, but the ids "1.1" and "1.10" may be two. */
  private void requireOneFormOfEachNumber(@Nullable String[] text) {
    Map<BigDecimal, String> forms = new HashMap<>();
    for (int row = 0; !categories && row < text.length; row++) {
      String cell = text[row];
      if (cell != null && !Double.isNaN(values[row])) {
        String other = forms.put(new BigDecimal(cell).stripTrailingZeros(), cell);
        if (other != null && !other.equals(cell)) {
          throw refusal(
              "holds one number as \""
                  + other
                  + "\" and as \""
                  + cell
                  + "\". Write it in one way, or if they are different labels, "
                  + declaring());
        }
      }
    }
  }

  /** 1 where the cell is one of some labels, 0 where it is another, and NaN where it is missing. */
  double[] indicator(List<String> labels) {
    boolean byValue = !categories && firstRow(cell -> true) < 0;
    @Nullable String[] text = byValue ? ofNumbers(name, values).text() : text();
    List<String> levels = Factor.sorted(name, text).levels();
    List<String> wanted =
        labels.stream()
            .map(own -> byValue && !Double.isNaN(parse(own)) ? plain(new BigDecimal(own)) : own)
            .toList();
    for (String label : wanted) {
      if (!levels.contains(label)) {
        throw refusal("never holds \"" + label + "\". It holds " + Labels.list(levels) + ".");
      }
    }
    if (!categories) {
      requireClearLabels(levels, Arrays.asList(text).contains(null));
    }
    return Arrays.stream(text)
        .mapToDouble(cell -> cell == null ? Double.NaN : wanted.contains(cell) ? 1 : 0)
        .toArray();
  }

  /** Whatever is not sought counts as 0, so a slip of spelling would pass unseen. */
  private void requireClearLabels(List<String> levels, boolean hasMissing) {
    LabelRules.requireOneSpelling("`" + name + "`", levels);
    for (String level : levels) {
      if (LabelRules.mayMeanMissing(level)) {
        throw refusal(
            "holds \""
                + level
                + "\". "
                + ifMissing(level)
                + " If it is a label like any other, "
                + declaring());
      }
    }
    if (levels.size() == 1 && hasMissing) {
      throw refusal(
          "holds only "
              + Labels.list(levels)
              + " and missing cells. If those mean no, call flag(\""
              + name
              + "\"). If they are unknown, "
              + declaring());
    }
  }

  double[] flag() {
    @Nullable String[] text = text();
    List<String> levels = Factor.sorted(name, text).levels();
    if (levels.size() > 1) {
      throw refusal(
          "holds " + Labels.list(levels) + ", but a flag has one label. Call indicator().");
    }
    return Arrays.stream(text).mapToDouble(cell -> cell == null ? 0 : 1).toArray();
  }

  /** The levels go by the first number in each, so that "Week 2" comes before "Week 12". */
  Factor factor() {
    @Nullable String[] text = text();
    List<String> levels = Factor.sorted(name, text).levels();
    return Factor.of(
        name,
        text,
        levels.stream().sorted(Comparator.comparingDouble(TableColumn::firstNumberIn)).toList());
  }

  private static double firstNumberIn(String label) {
    if (!Double.isNaN(parse(label))) {
      return parse(label);
    }
    Matcher number = INNER_NUMBER.matcher(label);
    return number.find() ? Double.parseDouble(number.group()) : Double.NEGATIVE_INFINITY;
  }

  /** A covariate's levels are in R's order, so that a seed gives R's numbers. */
  Column covariate() {
    boolean hasWords = firstRow(cell -> true) >= 0;
    if (!categories
        && (!hasWords
            || Arrays.stream(values).anyMatch(Double::isFinite)
            || firstRow(FIGURE.asMatchPredicate()) >= 0)) {
      requireNumbers(" If the column holds categories, " + declaring());
      return new Column.Dense(values.clone());
    }
    Factor factor = hasWords ? Factor.sorted(name, text()) : factor();
    int present = values.length - factor.missingRows().cardinality();
    if (!categories && present >= 20 && factor.levels().size() > 0.9 * present) {
      throw refusal(
          "looks like an identifier, with "
              + factor.levels().size()
              + " different values in "
              + present
              + " rows. Leave it out of the covariates, or "
              + declaring());
    }
    return factor.column();
  }

  /** For some rows, numbers that are equal where the cells are. A missing cell has NaN. */
  double[] codesAt(int[] rows) {
    Map<String, Integer> known = new HashMap<>();
    double[] codes = PlainArrays.pick(values, rows);
    for (int k = 0; cells != null && k < rows.length; k++) {
      String cell = cells[rows[k]];
      codes[k] = cell == null ? Double.NaN : known.computeIfAbsent(cell, unused -> known.size());
    }
    return codes;
  }

  /** The first row whose text is no number and passes a test, or -1. */
  private int firstRow(Predicate<String> test) {
    for (int row = 0; cells != null && row < cells.length; row++) {
      String cell = cells[row];
      if (cell != null && Double.isNaN(values[row]) && test.test(cell)) {
        return row;
      }
    }
    return -1;
  }

  private void requireNumbers(String otherAdvice) {
    int figure = firstRow(FIGURE.asMatchPredicate());
    int row = figure >= 0 ? figure : firstRow(cell -> true);
    if (row >= 0) {
      String cell = Objects.requireNonNull(Objects.requireNonNull(cells)[row]);
      throw refusal(
          "holds \""
              + cell
              + "\" in row "
              + (row + 1)
              + ", which is not a decimal number. "
              + (figure >= 0
                  ? "If it is a measurement, write it with a decimal point and no other mark."
                  : ifMissing(cell))
              + otherAdvice);
    }
  }

  private static String ifMissing(String cell) {
    return "If that means a missing value, call withMissingCodes(\"" + cell + "\").";
  }

  private String declaring() {
    return "call withCategories(\"" + name + "\").";
  }

  private IllegalArgumentException refusal(String problem) {
    return new IllegalArgumentException("`" + name + "` " + problem);
  }
}
