package io.github.crossestimation.spark;

import static org.apache.spark.sql.functions.expr;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.learn.Learner;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Strings that stand for missing values or for numbers. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SparkTextColumnsTest {
  private final SparkSession spark =
      SparkSession.builder()
          .master("local[1]")
          .config("spark.ui.enabled", false)
          .config("spark.sql.shuffle.partitions", 1)
          .config("spark.driver.host", "127.0.0.1")
          .config("spark.driver.bindAddress", "127.0.0.1")
          .getOrCreate();

  @AfterAll
  void stop() {
    spark.stop();
  }

  /** The three arms come in turn, and their means are 2, 12 and 22. */
  private Findings analyse(int count, String arms, String covariate) {
    Dataset<Row> rows =
        spark
            .range(count)
            .withColumn("arm", expr("elt(cast(id % 3 + 1 as int), " + arms + ")"))
            .withColumn("y", expr("10 * (id % 3) + id % 5"))
            .withColumn("x", expr("cast(" + covariate + " as string)"));
    return SparkTrial.of("y", "arm", "id", List.of("x"))
        .withIdCheck(false)
        .withEstimator(CrossEstimation.withDefaults().withLearner(Learner.none()))
        .analyse(rows);
  }

  @Test
  void aWordForMissingIsNotTheControlOfTwoOtherArms() {
    Findings found = analyse(300, "'NA', 'a', 'b'", "id % 4");
    List<Double> effects =
        found.effects().rows().stream().map(row -> row.effect().estimate()).sorted().toList();
    assertEquals(-10, effects.get(0), 1e-9);
    assertEquals(10, effects.get(1), 1e-9);
    assertTrue(found.warnings().toString().contains("`arm` holds \"NA\""), found::toString);
    assertTrue(found.warnings().stream().noneMatch(said -> said.contains("`x`")));
  }

  @Test
  void oneOfTwoArmsAndNumbersInStringsAreWarnedOf() {
    String said = analyse(300, "'null', 'treated', 'treated'", "id % 50 / 4").warnings().toString();
    assertTrue(said.contains("`arm` holds \"null\""), said);
    assertTrue(String.valueOf(said).contains("`x` is text that looks like numbers"), said);
  }

  @Test
  void tooManyNumbersInStringsAreRefusedByName() {
    String said =
        assertThrows(IllegalArgumentException.class, () -> analyse(3000, "'a', 'b', 'b'", "id / 7"))
            .getMessage();
    assertTrue(String.valueOf(said).contains("`x` is text that looks like numbers"), said);
  }
}
