package io.github.crossestimation.data;

import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Limits;
import io.github.crossestimation.run.Require;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The factors whose combinations are a trial's arms. The first factor varies fastest. */
@Internal
public record Factorial(List<String> names, List<List<String>> levels) {
  public static final Factorial NONE = new Factorial(List.of(), List.of());

  public static Factorial of(List<Factor> factors) {

    double cells = 1;
    for (Factor factor : factors) {
      Require.atLeast("The number of levels of `" + factor.name() + "`", factor.levels().size(), 2);
      cells *= factor.levels().size();
    }
    if (cells > Limits.ARMS) {
      throw new IllegalArgumentException(
          "The factors make "
              + Labels.number(cells)
              + " cells, but there can be at most "
              + Limits.ARMS
              + " arms."
              + ONLY_RANDOMIZED);
    }
    return new Factorial(
        factors.stream().map(Factor::name).toList(), factors.stream().map(Factor::levels).toList());
  }

  private static final String ONLY_RANDOMIZED =
      " A column that was not randomized is no factor: give it among the covariates or subgroups.";

  public int cells() {
    return stride(names.size());
  }

  public int level(int cell, int factor) {
    return cell / stride(factor) % levels.get(factor).size();
  }

  /** Each row's cell, which is missing if any of its factors is. */
  public Column.Categorical arms(List<Factor> factors) {
    int[] cellOfRow = new int[factors.get(0).codes().length];
    for (int f = 0; f < factors.size(); f++) {
      int[] codes = factors.get(f).codes();
      int stride = stride(f);
      Arrays.setAll(
          cellOfRow,
          row -> codes[row] < 0 || cellOfRow[row] < 0 ? -1 : cellOfRow[row] + stride * codes[row]);
    }
    return new Column.Categorical(
        cellOfRow, IntStream.range(0, cells()).mapToObj(this::label).toList());
  }

  /** Refuses a factorial with a cell that no row is in. */
  public void requireEveryCell(int[] cellOfRow) {
    if (names.isEmpty()) {
      return;
    }
    Groups groups = Groups.of(cellOfRow, cells());
    for (int cell = 0; cell < groups.count(); cell++) {
      if (groups.size(cell) == 0) {
        throw new IllegalArgumentException(
            "The factorial has an empty cell: no row has "
                + describe(cell)
                + ". Compare the cells that there are as the arms of one treatment."
                + ONLY_RANDOMIZED);
      }
    }
  }

  /** Refuses blocks that hold only some of the cells, and so leave a cell with no comparison. */
  public void requireUnconfounded(CellCounts counts) {
    for (int cell = 1; cell < cells() && counts.isBlocked(); cell++) {
      int own = cell;
      if (counts.firstTwoBlocks(
                  block -> counts.rowsIn(block, 0) > 0 && counts.rowsIn(block, own) > 0)
              .length
          == 0) {
        throw new IllegalArgumentException(
            "A factorial with effects that are confounded with the blocks is not supported: no"
                + " block holds both "
                + describe(0)
                + ", and "
                + describe(cell)
                + ". Leave a factor out, so that the blocks hold every combination of the rest.");
      }
    }
  }

  private int stride(int factor) {
    return levels.subList(0, factor).stream().mapToInt(List::size).reduce(1, (a, b) -> a * b);
  }

  private String label(int cell) {
    return IntStream.range(0, names.size())
        .mapToObj(f -> levels.get(f).get(level(cell, f)))
        .collect(Collectors.joining(":"));
  }

  private String describe(int cell) {
    return IntStream.range(0, names.size())
        .mapToObj(f -> names.get(f) + " = " + levels.get(f).get(level(cell, f)))
        .collect(Collectors.joining(" and "));
  }
}
