package io.github.crossestimation.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.learn.Forest;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.learn.LeastSquares;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkTrialTest {
  private static final String MASTER = System.getProperty("crossestimation.master", "local[2,2]");
  private static final SparkSession SPARK =
      SparkSession.builder()
          .master(MASTER)
          .config("spark.driver.host", "127.0.0.1")
          .config("spark.driver.bindAddress", "127.0.0.1")
          .config("spark.ui.enabled", false)
          .config("spark.sql.shuffle.partitions", 4)
          .config(
              "spark.executor.extraClassPath",
              Path.of("target/test-classes").toAbsolutePath().toString())
          .getOrCreate();
  private static final List<Row> ROWS = simulate();
  private static final List<String> COVARIATES =
      List.of("spend.before", "visits", "member", "country");
  private static final SparkTrial TRIAL = SparkTrial.of("spend", "variant", "user", COVARIATES);

  private static List<Row> simulate() {
    Random random = new Random(1);
    return LongStream.range(0, 3000)
        .mapToObj(
            user -> {
              double before = 10 + random.nextGaussian();
              int visits = random.nextInt(9);
              boolean member = random.nextBoolean();
              int country = random.nextInt(4);
              int arm = random.nextInt(3);
              double spend =
                  before
                      + 0.2 * visits
                      + (member ? 1 : 0)
                      + country
                      + 0.3 * arm
                      + random.nextGaussian();
              return RowFactory.create(
                  user,
                  user % 100 == 7 ? null : spend,
                  List.of("Control", "B", "C").get(arm),
                  user < 100 ? null : before,
                  visits,
                  user % 11 == 0 ? null : member,
                  country == 0 ? null : "country " + country);
            })
        .toList();
  }

  private static Dataset<Row> dataset(int partitions) {
    return SPARK
        .createDataFrame(
            ROWS,
            StructType.fromDDL(
                "user long, spend double, variant string, `spend.before` double, visits int, member"
                    + " boolean, country string"))
        .repartition(partitions);
  }

  private static Estimate inMemory(CrossEstimation estimator) {
    List<Row> rows = ROWS.stream().filter(row -> !row.isNullAt(1)).toList();
    Covariates covariates =
        Covariates.none(rows.size())
            .withNumbers(
                "spend.before",
                rows.stream()
                    .mapToDouble(row -> row.isNullAt(3) ? Double.NaN : row.getDouble(3))
                    .toArray())
            .withNumbers("visits", rows.stream().mapToDouble(row -> row.getInt(4)).toArray())
            .withNumbers(
                "member",
                rows.stream()
                    .mapToDouble(row -> row.isNullAt(5) ? Double.NaN : row.getBoolean(5) ? 1 : 0)
                    .toArray())
            .withCategories(
                "country", rows.stream().map(row -> row.getString(6)).toArray(String[]::new));
    Experiment trial =
        Experiment.of(
            covariates,
            rows.stream().mapToDouble(row -> row.getDouble(1)).toArray(),
            rows.stream().map(row -> row.getString(2)).toArray(String[]::new),
            "Control");
    return estimator
        .withFolds(
            Folds.of(
                rows.stream()
                    .mapToInt(row -> Summarizer.withDefaults().foldOf(row.getLong(0)))
                    .toArray()))
        .estimate(trial);
  }

  private static void assertSameEffects(Estimate expected, Estimate found) {
    for (int k = 0; k < 2; k++) {
      assertEquals(expected.effects().get(k).arm(), found.effects().get(k).arm());
      assertEquals(expected.effects().get(k).estimate(), found.effects().get(k).estimate(), 1e-9);
      assertEquals(
          expected.effects().get(k).standardError(), found.effects().get(k).standardError(), 1e-9);
      assertEquals(expected.arms().get(k).rows(), found.arms().get(k).rows());
    }
  }

  /** Fails in the middle of summarising, and leaves its process id in a file. */
  private record FailOnce(String marker) implements FilterFunction<Row> {
    @Override
    public boolean call(Row row) throws IOException {
      if (row.getLong(0) == 1500
          && TaskContext.get().attemptNumber() == 0
          && StackWalker.getInstance()
              .walk(
                  frames ->
                      frames.anyMatch(
                          frame -> frame.getClassName().endsWith("PartitionSummarizer")))) {
        Files.writeString(Path.of(marker), Long.toString(ProcessHandle.current().pid()));
        throw new IllegalStateException("This task fails once, on purpose.");
      }
      return true;
    }
  }

  @AfterAll
  static void stop() {
    SPARK.stop();
  }

  @Test
  void anyPartitioningGivesTheInMemoryResult() {
    Estimate expected = inMemory(CrossEstimation.withDefaults().withLearner(Lasso.joint()));
    for (int partitions : new int[] {1, 3, 16}) {
      Dataset<Row> rows = dataset(partitions);
      Estimate estimate =
          SparkTrial.of(
                  "spend",
                  "variant",
                  "user",
                  List.of("spend.before", "visits", "member", "country"))
              .estimate(rows);
      assertSameEffects(expected, estimate);
      assertTrue(estimate.notes().get(0).startsWith("Dropped rows"));
    }
    CrossEstimation lift =
        CrossEstimation.withDefaults()
            .withLearner(LeastSquares.separate())
            .withContrast(Contrast.LIFT);
    assertSameEffects(inMemory(lift), TRIAL.withEstimator(lift).estimate(dataset(3)));
  }

  @Test
  void aTaskThatFailsPartWayAndIsRetriedCountsOnce(@TempDir Path folder) throws IOException {
    String marker = folder.resolve("failed").toString();
    Estimate found = TRIAL.estimate(dataset(3).localCheckpoint().filter(new FailOnce(marker)));
    assertSameEffects(inMemory(CrossEstimation.withDefaults().withLearner(Lasso.joint())), found);
    boolean inThisJvm =
        Long.parseLong(Files.readString(Path.of(marker))) == ProcessHandle.current().pid();
    assertEquals(!MASTER.startsWith("local-cluster"), inThisJvm);
  }

  @Test
  void numericAndBooleanArmsTakeTheirNaturalControl() {
    Dataset<Row> rows =
        dataset(2)
            .withColumn("dose", col("visits").multiply(5).plus(5))
            .withColumn("on", col("variant").notEqual("Control"));
    assertEquals(
        List.of("5", "10"),
        SparkTrial.of("spend", "dose", "user", List.of()).estimate(rows).arms().stream()
            .limit(2)
            .map(Estimate.Arm::label)
            .toList());
    assertEquals(
        "true",
        SparkTrial.of("spend", "on", "user", List.of("member")).estimate(rows).effect().arm());
  }

  @Test
  void optionsReachTheSummaryAndTheEstimate() {
    SparkTrial trial =
        TRIAL.withControl("C").withSummarizer(Summarizer.withDefaults().withFolds(4));
    Estimate estimate = trial.estimate(dataset(2));
    assertEquals(4, estimate.settings().folds());
    assertSameEffects(
        CrossEstimation.withDefaults().estimate(trial.summarize(dataset(3)), "C"), estimate);
  }

  @Test
  void badInputIsRefusedByName() {
    Dataset<Row> rows = dataset(2);
    Map<String, Runnable> cases =
        Map.of(
            "no column `visits`", () -> TRIAL.estimate(rows.drop("visits")),
            "`visits` is infinite for id",
                () -> TRIAL.estimate(rows.withColumn("visits", lit(Double.POSITIVE_INFINITY))),
            "`spend` is of type string", () -> TRIAL.estimate(rows.withColumn("spend", lit("a"))),
            "at most 2000",
                () -> TRIAL.estimate(rows.withColumn("country", col("user").cast("string"))),
            "no rows", () -> TRIAL.estimate(rows.limit(0)),
            "needs the rows",
                () ->
                    TRIAL.withEstimator(
                        CrossEstimation.withDefaults().withLearner(Forest.withDefaults())));
    cases.forEach(
        (expected, action) -> {
          String message = assertThrows(IllegalArgumentException.class, action::run).toString();
          assertTrue(message.contains(expected), message);
        });
  }
}
