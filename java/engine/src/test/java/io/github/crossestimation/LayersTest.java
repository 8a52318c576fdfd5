package io.github.crossestimation;

import static org.junit.jupiter.api.Assertions.assertFalse;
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
      Pattern.compile("import io\\.github\\.crossestimation\\.([a-z.]*?)\\.?([A-Z]\\w*)");

  /** A released class cannot change its package, so a few have a place of their own. */
  private static final List<String> LAYERS =
      List.of(
          "run",
          "linalg",
          "data",
          "trial",
          "data.Experiment",
          "moments",
          "features",
          "products",
          "solvers",
          "tuning",
          "lasso",
          "trees",
          "scores",
          "learn",
          "learn.auto",
          "learn.Stack",
          "infer",
          "estimand",
          "data.RecordedColumns",
          "data.Outcome",
          "data.Curve",
          "trial.Trial",
          "trial.RepeatedUnits",
          "trial.ValueRules",
          "trial.WideForm",
          "trial.Arrangement",
          "trial.SupportRules",
          "trial.EmptyRows",
          "trial.RowRules",
          "trial.CheckedTrial",
          "data.Study",
          "data.TableColumn",
          "data.Table",
          "data.Chunk",
          "summary",
          "data.TrialMoments",
          "checks",
          "data.Summarizer",
          "missing",
          "pipeline",
          "exact",
          "",
          "bridge");

  private static int layerOf(String folder, String type) {
    return Math.max(LAYERS.indexOf(folder), LAYERS.indexOf(folder + "." + type));
  }

  @Test
  void nothingReachesUpward() throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(SOURCES)) {
      files = all.filter(Files::isRegularFile).toList();
    }
    for (Path file : files) {
      String folder =
          SOURCES.relativize(file.getParent()).toString().replace(File.separatorChar, '.');
      int own = layerOf(folder, file.getFileName().toString().replace(".java", ""));
      assertTrue(own >= 0, file + " is in no layer");
      String source = Files.readString(file);
      Matcher imports = IMPORT.matcher(source);
      while (imports.find()) {
        assertTrue(
            layerOf(imports.group(1), imports.group(2)) < own, file + " has " + imports.group());
      }
      // Within its own package, a class is used without an import.
      String code = source.replaceAll("(?s)/\\*.*?\\*/|\"[^\"\\n]*\"", "");
      for (String higher : LAYERS.subList(own + 1, LAYERS.size())) {
        if (higher.matches(folder + "\\.[A-Z].*")) {
          String type = higher.substring(folder.length() + 1);
          assertFalse(
              Pattern.compile("\\b" + type + "\\b").matcher(code).find(), file + " uses " + type);
        }
      }
    }
  }
}
