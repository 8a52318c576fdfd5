package io.github.crossestimation.data;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A named label for each row: a factor of a factorial trial, or a variable of subgroups. Immutable.
 */
public final class Factor {
  private final String name;
  private final Column.Categorical column;

  private Factor(String name, Column.Categorical column) {
    this.name = Objects.requireNonNull(name, "name");
    this.column = column;
  }

  /**
   * The levels are in the order given, and the first is the reference. A value that is null or
   * blank is missing.
   *
   * @throws IllegalArgumentException if a level is repeated, or a value is not among the levels
   */
  public static Factor of(String name, @Nullable String[] values, List<String> levels) {
    List<String> named = levels.stream().filter(level -> !Labels.isBlank(level)).toList();
    @Nullable String[] present = new String[values.length];
    for (int row = 0; row < values.length; row++) {
      String value = values[row];
      present[row] = value == null || Labels.isBlank(value) ? null : value;
    }
    return wrap(name, new Column.Categorical(Labels.codes(name, present, named), named));
  }

  /** The levels are the distinct labels, in sorted order. */
  @Internal
  public static Factor sorted(String name, @Nullable String[] values) {
    return of(
        name, values, Arrays.stream(values).filter(Objects::nonNull).distinct().sorted().toList());
  }

  /** The levels are the distinct numbers, from the smallest. */
  public static Factor of(String name, int[] values) {
    Labels.Coded coded = Labels.Coded.of(values);
    return wrap(name, new Column.Categorical(coded.codes(), coded.labels()));
  }

  @Internal
  public static Factor wrap(String name, Column.Categorical column) {
    return new Factor(name, column);
  }

  /**
   * The combinations that occur of some factors' levels, numbered as they first appear. Their
   * labels are joined by colons, with any of their own escaped. One factor stays as it is.
   */
  @Internal
  public static Column.Categorical crossed(List<Factor> factors) {
    if (factors.size() == 1) {
      return factors.get(0).column;
    }
    int[] codes = factors.get(0).codes().clone();
    List<String> labels = factors.get(0).levels().stream().map(Factor::escaped).toList();
    for (Factor next : factors.subList(1, factors.size())) {
      Map<Long, Integer> known = new HashMap<>();
      List<String> longer = new ArrayList<>();
      for (int row = 0; row < codes.length; row++) {
        int before = codes[row];
        int level = next.codes()[row];
        long pair = (long) before * next.levels().size() + level;
        codes[row] =
            before < 0 || level < 0 ? -1 : known.computeIfAbsent(pair, unused -> known.size());
        if (codes[row] == longer.size()) {
          longer.add(labels.get(before) + ":" + escaped(next.levels().get(level)));
        }
      }
      labels = longer;
    }
    return new Column.Categorical(codes, labels);
  }

  private static String escaped(String label) {
    return label.replace("\\", "\\\\").replace(":", "\\:");
  }

  @Internal
  public Factor pick(int[] rows) {
    return new Factor(name, column.pick(rows));
  }

  /** A copy with only the levels that occur, numbered as they first appear. */
  @Internal
  public Factor renumbered() {
    return new Factor(name, TrialIndices.Renumbered.of(column).column());
  }

  /** A row's label, which is empty if it has none. */
  @Internal
  public String labelAt(int row) {
    return column.codes()[row] < 0 ? "" : levels().get(column.codes()[row]);
  }

  @Internal
  public void requireRows(int rows) {
    Require.length("`" + name + "`", column.length(), rows, "row");
  }

  @Internal
  public BitSet missingRows() {
    BitSet rows = new BitSet();
    for (int row = 0; row < column.length(); row++) {
      if (column.codes()[row] < 0) {
        rows.set(row);
      }
    }
    return rows;
  }

  @Internal
  public Column.Categorical column() {
    return column;
  }

  /** What results and messages call this factor. */
  public String name() {
    return name;
  }

  /** The labels that a row may have, with the reference first. */
  public List<String> levels() {
    return column.levels();
  }

  /** Each row's level, or -1. */
  @Internal
  public int[] codes() {
    return column.codes();
  }
}
