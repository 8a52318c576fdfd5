package io.github.crossestimation.data;

import io.github.crossestimation.run.Internal;
import java.util.List;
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

  /** The levels are in the order given, and the first is the reference. Null is a missing value. */
  public static Factor of(String name, @Nullable String[] values, List<String> levels) {
    return wrap(
        name, new Column.Categorical(Labels.codes(name, values, levels), List.copyOf(levels)));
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

  Factor pick(int[] rows) {
    return new Factor(name, column.pick(rows));
  }

  public String name() {
    return name;
  }

  public List<String> levels() {
    return column.levels();
  }

  /** Each row's level, or -1. */
  @Internal
  public int[] codes() {
    return column.codes();
  }
}
