package io.github.crossestimation.trial;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.data.Chunk;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.linalg.PlainArrays;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** The bad inputs that R and Spark are given too. The README beside them explains the file. */
class BadInputsTest {
  private static final String FOLDER = "../../tests/testthat/bad-inputs/";
  private static final CrossEstimation PLAIN =
      CrossEstimation.withDefaults().withLearner(Learner.none());

  private final Map<String, String[]> columns = new HashMap<>();

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(
      files = FOLDER + "cases.txt",
      delimiter = '|',
      quoteCharacter = '\'',
      numLinesToSkip = 1,
      ignoreLeadingAndTrailingWhitespace = false)
  void rowsCountedRowsAndSummariesGiveTheVerdict(
      String name,
      String column,
      int from,
      int to,
      String value,
      String with,
      String verdict,
      String words,
      Double estimate)
      throws IOException {
    List<String[]> lines =
        Files.readAllLines(Path.of(FOLDER, "trial.csv")).stream()
            .map(line -> line.split(",", -1))
            .toList();
    for (int j = 0; j < lines.get(0).length; j++) {
      int own = j;
      columns.put(
          lines.get(0)[j], lines.stream().skip(1).map(line -> line[own]).toArray(String[]::new));
    }
    Arrays.fill(
        texts(column), from - 1, to, value.equals("NA") ? null : value.replace("Inf", "Infinity"));
    String asked = Objects.requireNonNullElse(with, "");
    List<Supplier<Findings>> ways = new ArrayList<>();
    ways.add(
        () -> PLAIN.analyse(Summarizer.withDefaults().summarize(chunk(asked), texts("id")), "a"));
    if (!asked.equals("summary")) {
      ways.add(() -> PLAIN.analyse(study(asked)));
      ways.add(
          () ->
              PLAIN.analyse(study(asked).withFrequencies(PlainArrays.filled(lines.size() - 1, 1))));
    }
    for (Supplier<Findings> way : ways) {
      String said;
      if (verdict.equals("refusal")) {
        said = assertThrows(IllegalArgumentException.class, way::get).toString();
      } else {
        Findings found = way.get();
        said = (verdict.equals("note") ? found.notes() : found.warnings()).toString();
        assertTrue(
            estimate == null
                || Math.abs(found.effects().rows().get(0).effect().estimate() - estimate) < 1e-9,
            found::toString);
      }
      // Java's blocks have no name of their own, and counted rows are told of as units.
      assertTrue(
          said.replace("`blocks`", "`site`").replaceAll("(?<=[0-9]) unit", " row").contains(words),
          name + ": " + said);
    }
  }

  private String[] texts(String column) {
    return Objects.requireNonNull(columns.get(column));
  }

  private double[] numbers(String column) {
    return Arrays.stream(texts(column))
        .mapToDouble(text -> text == null ? Double.NaN : Double.parseDouble(text))
        .toArray();
  }

  private Covariates covariates() {
    return Covariates.none(texts("x").length).withNumbers("x", numbers("x"));
  }

  private Outcome outcome(String asked) {
    return asked.equals("ratio")
        ? Outcome.ratio("y", numbers("y"), numbers("sessions"))
        : Outcome.of("y", numbers("y"));
  }

  private Factor groups() {
    return Factor.of("group", texts("group"), Arrays.stream(texts("group")).distinct().toList());
  }

  private Study study(String asked) {
    Study study = Study.of(covariates(), texts("arm"), "a").withOutcome(outcome(asked));
    return switch (asked) {
      case "outcomes" -> study.withOutcome(Outcome.of("other", numbers("other")));
      case "blocks" -> study.withBlocks(texts("site"));
      case "weights" -> study.withWeights(numbers("weight"));
      case "subgroups" -> study.withSubgroups(groups());
      default -> study;
    };
  }

  private Chunk chunk(String asked) {
    Chunk chunk = Chunk.of(covariates(), texts("arm")).withOutcome(outcome(asked));
    return switch (asked) {
      case "outcomes" -> chunk.withOutcome(Outcome.of("other", numbers("other")));
      case "blocks" -> chunk.withBlocks(texts("site"));
      case "weights" -> chunk.withWeights(numbers("weight"));
      case "subgroups" -> chunk.withSubgroups(groups());
      default -> chunk;
    };
  }
}
