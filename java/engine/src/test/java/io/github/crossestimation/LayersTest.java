package io.github.crossestimation;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each package uses only those before it, as docs/architecture.md lists them. */
class LayersTest {
  private static final Path SOURCES = Path.of("src/main/java/io/github/crossestimation");
  private static final Pattern IMPORT =
      Pattern.compile("import io\\.github\\.crossestimation\\.([a-z.]*?)\\.?[A-Z]");
  private static final List<String> LAYERS =
      List.of(
          "run",
          "linalg",
          "data",
          "linear.products",
          "linear.solvers",
          "linear.tuning",
          "lasso",
          "trees",
          "scores",
          "learn",
          "infer",
          "pipeline",
          "exact",
          "",
          "bridge");

  @Test
  void noPackageReachesUpward() throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(SOURCES)) {
      files = all.filter(Files::isRegularFile).toList();
    }
    for (Path file : files) {
      int own =
          LAYERS.indexOf(
              SOURCES.relativize(file.getParent()).toString().replace(File.separatorChar, '.'));
      assertTrue(own >= 0, file + " is in no layer");
      Matcher imports = IMPORT.matcher(Files.readString(file));
      while (imports.find()) {
        assertTrue(LAYERS.indexOf(imports.group(1)) < own, file + " uses " + imports.group(1));
      }
    }
  }
}
