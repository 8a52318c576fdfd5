package io.github.crossestimation.infer;

import io.github.crossestimation.run.Require;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Results as text, for a report: each arm's events over its rows and its value, the effect with its
 * interval, and the p-value. Lifts and risk differences are in percent. The footnotes name any
 * horizon or quantile, the rows dropped, and any blocks, clusters or weights. Immutable.
 */
public final class ReportTable {
  private static final List<String> KEYS = List.of("Outcome", "Subgroup", "Comparison");

  /** By its name, which is empty if it stands alone, each result. */
  private final Map<String, ReportLines> results;

  private final boolean withErrors;

  private ReportTable(Map<String, ReportLines> results, boolean withErrors) {
    this.results = results;
    this.withErrors = withErrors;
  }

  /** The table of each effect in each subgroup. */
  public static ReportTable of(Findings findings) {
    return new ReportTable(Map.of("", new ReportLines(findings)), false);
  }

  /** The table of bounds under attrition. */
  public static ReportTable of(Bounds bounds) {
    return new ReportTable(Map.of("", new ReportLines(bounds)), false);
  }

  /**
   * Named tables side by side, in the map's order. Lines of the same effect are joined.
   *
   * @throws IllegalArgumentException if there is no table
   */
  public static ReportTable sideBySide(Map<String, ReportTable> tables) {
    Require.atLeast("The number of tables", tables.size(), 1);
    Map<String, ReportLines> all = new LinkedHashMap<>();
    tables.forEach(
        (name, table) ->
            table.results.forEach((inner, lines) -> all.put(name + ": " + inner, lines)));
    return new ReportTable(all, tables.values().stream().anyMatch(table -> table.withErrors));
  }

  /** A copy that also has the standard errors. */
  public ReportTable withStandardErrors() {
    return new ReportTable(results, true);
  }

  /** The headings, and then a row of as many texts for each effect. */
  public List<List<String>> cells() {
    List<List<String>> lines =
        results.values().stream().flatMap(own -> own.cells.keySet().stream()).distinct().toList();
    List<List<String>> columns = new ArrayList<>();
    for (String key : KEYS) {
      columns.add(column(key, lines, line -> line.get(KEYS.indexOf(key))));
    }
    results.forEach(
        (name, own) ->
            own.cells.values().stream()
                .flatMap(line -> line.keySet().stream())
                .distinct()
                .filter(heading -> withErrors || !heading.equals(ReportLines.STANDARD_ERROR))
                .sorted(
                    Comparator.comparing(
                        heading ->
                            heading.endsWith("rows") ? 0 : heading.endsWith(" value") ? 1 : 2))
                .forEach(
                    heading ->
                        columns.add(
                            column(
                                name + heading,
                                lines,
                                line ->
                                    own.cells
                                        .getOrDefault(line, Map.of())
                                        .getOrDefault(heading, "")))));
    return IntStream.rangeClosed(0, lines.size())
        .mapToObj(row -> columns.stream().map(column -> column.get(row)).toList())
        .toList();
  }

  private static List<String> column(
      String heading, List<List<String>> lines, Function<List<String>, String> text) {
    return Stream.concat(Stream.of(heading), lines.stream().map(text)).toList();
  }

  /** The footnotes. One that is not true of all the tables says which it is of. */
  public List<String> notes() {
    return results.entrySet().stream()
        .flatMap(
            named ->
                named.getValue().notes.stream()
                    .map(
                        note ->
                            results.values().stream().allMatch(own -> own.notes.contains(note))
                                ? note
                                : named.getKey() + note))
        .distinct()
        .toList();
  }

  /** The cells in aligned columns, and then the footnotes. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(TextTable.aligned(cells(), KEYS.size())).append('\n');
    notes().forEach(note -> text.append('\n').append(note));
    return text.toString();
  }
}
