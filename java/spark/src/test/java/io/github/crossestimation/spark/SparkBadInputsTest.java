package io.github.crossestimation.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.learn.Learner;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** The bad inputs that R and plain Java are given too. The README beside them explains the file. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SparkBadInputsTest {
  private static final String FOLDER = "../../tests/testthat/bad-inputs/";

  private final SparkSession spark =
      SparkSession.builder()
          .master("local[1]")
          .config("spark.ui.enabled", false)
          .config("spark.sql.shuffle.partitions", 1)
          .config("spark.driver.host", "127.0.0.1")
          .config("spark.driver.bindAddress", "127.0.0.1")
          .getOrCreate();
  private final Dataset<Row> trial =
      spark
          .read()
          .option("header", true)
          .option("inferSchema", true)
          .csv(FOLDER + "trial.csv")
          .cache();

  @AfterAll
  void stop() {
    spark.stop();
  }

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(
      files = FOLDER + "cases.txt",
      delimiter = '|',
      quoteCharacter = '\'',
      numLinesToSkip = 1,
      ignoreLeadingAndTrailingWhitespace = false)
  void aDatasetGivesTheVerdict(
      String name,
      String column,
      int from,
      int to,
      String value,
      String with,
      String verdict,
      String words,
      Double estimate) {
    Dataset<Row> rows =
        trial.withColumn(
            column,
            when(
                    col("id").between(from, to),
                    lit(value.equals("NA") ? null : value)
                        .cast(trial.schema().apply(column).dataType()))
                .otherwise(col(column)));
    // Spark's own search for repeated ids sees all the partitions, and is stricter: it refuses
    // them.
    SparkTrial analysis =
        roles(Objects.requireNonNullElse(with, ""))
            .withControl("a")
            .withIdCheck(false)
            .withEstimator(CrossEstimation.withDefaults().withLearner(Learner.none()));
    String said;
    if (verdict.equals("refusal")) {
      said = assertThrows(IllegalArgumentException.class, () -> analysis.analyse(rows)).toString();
    } else {
      Findings found = analysis.analyse(rows);
      said = (verdict.equals("note") ? found.notes() : found.warnings()).toString();
      assertTrue(
          estimate == null
              || Math.abs(found.effects().rows().get(0).effect().estimate() - estimate) < 1e-9,
          found::toString);
    }
    assertTrue(said.contains(words), name + ": " + said);
  }

  private static SparkTrial roles(String asked) {
    SparkTrial plain = SparkTrial.of("y", "arm", "id", List.of("x"));
    return switch (asked) {
      case "ratio" -> SparkTrial.of("arm", "id", List.of("x")).withRatio("y", "y", "sessions");
      case "outcomes" -> plain.withOutcome("other");
      case "blocks" -> plain.withBlocks(List.of("site"));
      case "weights" -> plain.withWeights("weight");
      case "subgroups" -> plain.withSubgroups("group");
      default -> plain;
    };
  }
}
