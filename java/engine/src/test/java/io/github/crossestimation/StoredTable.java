package io.github.crossestimation;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/** A file of comma-separated values in the test resources' folder {@code expected}. */
public final class StoredTable {
  private final List<List<String>> lines;

  private StoredTable(List<List<String>> lines) {
    this.lines = lines;
  }

  public static StoredTable read(String name) {
    try (InputStream in = StoredTable.class.getResourceAsStream("/expected/" + name + ".csv")) {
      String text =
          new String(Objects.requireNonNull(in, name).readAllBytes(), StandardCharsets.UTF_8);
      return new StoredTable(text.lines().map(line -> List.of(line.split(",", -1))).toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The first field of each line. */
  List<String> lineNames() {
    return lines.stream().map(line -> line.get(0)).toList();
  }

  /** The other fields of the line that has this name. */
  List<String> line(String name) {
    List<String> line =
        lines.stream()
            .filter(own -> own.get(0).equals(name))
            .findFirst()
            .orElseThrow(() -> new AssertionError("No line is named " + name));
    return line.subList(1, line.size());
  }

  /** The column under a heading of the first line, with NaN for an empty field. */
  public double[] column(String heading) {
    int place = lines.get(0).indexOf(heading);
    return lines.stream()
        .skip(1)
        .map(line -> line.get(place))
        .mapToDouble(field -> field.isEmpty() ? Double.NaN : Double.parseDouble(field))
        .toArray();
  }
}
