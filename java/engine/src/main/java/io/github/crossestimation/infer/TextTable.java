package io.github.crossestimation.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Texts in aligned columns, under their headings. */
final class TextTable {
  private final int labelColumns;
  private final List<List<String>> lines = new ArrayList<>();

  /** The first columns hold labels, and the others figures. */
  TextTable(int labelColumns, String... headings) {
    this.labelColumns = labelColumns;
    add(headings);
  }

  void add(String... cells) {
    lines.add(List.of(cells));
  }

  /** The table without its empty columns, or that of subgroups where there are none. */
  @Override
  public String toString() {
    int[] shown = IntStream.range(0, lines.get(0).size()).filter(this::saysSomething).toArray();
    return aligned(
        lines.stream().map(line -> Arrays.stream(shown).mapToObj(line::get).toList()).toList(),
        (int) Arrays.stream(shown).filter(column -> column < labelColumns).count());
  }

  private boolean saysSomething(int column) {
    String plain = lines.get(0).get(column).equals("Subgroup") ? "overall" : "";
    return lines.stream()
        .skip(1)
        .map(line -> line.get(column))
        .anyMatch(cell -> !cell.isEmpty() && !cell.equals(plain));
  }

  /** Lines of cells in columns: the first few to the left, and the others to the right. */
  static String aligned(List<List<String>> cells, int leftColumns) {
    int[] widths = new int[cells.get(0).size()];
    Arrays.setAll(
        widths, column -> cells.stream().mapToInt(row -> row.get(column).length()).max().orElse(0));
    List<String> text = new ArrayList<>();
    for (List<String> row : cells) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        String padding = " ".repeat(widths[column] - row.get(column).length());
        line.append(column == 0 ? "" : "  ")
            .append(column < leftColumns ? row.get(column) + padding : padding + row.get(column));
      }
      text.add(line.toString().stripTrailing());
    }
    return String.join("\n", text);
  }
}
