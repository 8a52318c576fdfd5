package io.github.crossestimation.spark;

import static io.github.crossestimation.spark.Records.assertSameFields;
import static io.github.crossestimation.spark.SimulatedUsers.covariates;
import static io.github.crossestimation.spark.SimulatedUsers.folds;
import static io.github.crossestimation.spark.SimulatedUsers.numbers;
import static io.github.crossestimation.spark.SimulatedUsers.texts;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.TrialCheck;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.TrialChecks;
import io.github.crossestimation.learn.Forest;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.learn.LeastSquares;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** What must hold under each serializer. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class SparkTrialCases {
  private static final String MASTER = System.getProperty("crossestimation.master", "local[2,2]");

  private static final List<String> COVARIATES =
      List.of("spend.before", "visits", "member", "country");
  private static final SparkTrial TRIAL = SparkTrial.of("spend", "variant", "user", COVARIATES);

  private SparkSession spark;

  abstract String serializer();

  @BeforeAll
  void start() {
    spark =
        SparkSession.builder()
            .master(MASTER)
            .config("spark.serializer", "org.apache.spark.serializer." + serializer())
            .config("spark.driver.maxResultSize", "16m")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.sql.shuffle.partitions", 2)
            .config(
                "spark.executor.extraClassPath",
                Path.of("target/test-classes").toAbsolutePath().toString())
            .getOrCreate();
  }

  private Dataset<Row> dataset(int partitions) {
    return SimulatedUsers.in(spark).repartition(partitions);
  }

  private Estimate inMemory(CrossEstimation estimator) {
    List<Row> rows = dataset(1).where("spend is not null").collectAsList();
    Experiment trial =
        Experiment.of(
            covariates(rows),
            rows.stream().mapToDouble(row -> row.getDouble(1)).toArray(),
            rows.stream().map(row -> row.getString(2)).toArray(String[]::new),
            "Control");
    return estimator.withFolds(folds(rows)).estimate(trial);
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
  void stop() {
    spark.stop();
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
      assertTrue(estimate.notes().get(0).startsWith("Dropped "));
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
  void metricsRatiosWeightsBlocksAndSubgroupsGiveTheInMemoryResult() {
    Dataset<Row> rows =
        dataset(10)
            .withColumn("sessions", expr("1 + user % 5"))
            .withColumn("orders", expr("(user * 7 + visits) % (sessions + 1)"))
            .withColumn("weight", expr("0.5 + user * 37 % 101 / 50"))
            .withColumn("region", expr("int(user / 1000)"))
            .withColumn("tier", expr("5 * (user % 3)"));
    List<Row> all = rows.collectAsList();
    Study study =
        Study.of(covariates(all), texts(all, "variant"), "Control")
            .withOutcome(Outcome.of("spend", numbers(all, "spend")))
            .withOutcome(
                Outcome.ratio("orders a session", numbers(all, "orders"), numbers(all, "sessions")))
            .withBlocks(
                Arrays.stream(numbers(all, "region")).mapToInt(region -> (int) region).toArray())
            .withSubgroups(Factor.of("tier", texts(all, "tier"), List.of("0", "5", "10")));
    SparkTrial trial =
        SparkTrial.of("variant", "user", List.of("spend.before", "visits", "member", "country"))
            .withOutcome("spend")
            .withRatio("orders a session", "orders", "sessions")
            .withBlocks(List.of("region"))
            .withSubgroups("tier");
    Findings findings = trial.analyse(rows);
    CrossEstimation lasso =
        CrossEstimation.withDefaults().withLearner(Lasso.joint()).withFolds(folds(all));
    Function<Findings, List<Object>> fields =
        found ->
            List.of(
                found.results(),
                found.effects().covariance(),
                found.armCovariance(),
                found.tests(),
                found.sequential(9000),
                found.notes());
    assertSameFields(fields.apply(lasso.analyse(study)), fields.apply(findings));
    assertSameFields(
        fields.apply(lasso.analyse(study.withWeights(numbers(all, "weight")))),
        fields.apply(trial.withWeights("weight").analyse(rows)));
  }

  @Test
  void aSummaryLargerThanTheDriverMayReceiveArrivesWhole() {
    Dataset<Row> rows =
        spark
            .range(0, 4000, 1, 4)
            .selectExpr(
                "id", "id % 2 as arm", "sin(id) as y", "string(int(id / 2) % 500) as level");
    TrialMoments summary = SparkTrial.of("y", "arm", "id", List.of("level")).summarize(rows);
    assertTrue(summary.toBytes().length > 16 << 20);
    assertEquals(2000, summary.rows("1"));
  }

  @Test
  void datesAreCovariatesAndLabels() {
    Dataset<Row> dated =
        dataset(2)
            .selectExpr(
                "*",
                "date_add(date'2025-01-01', visits) as day",
                "timestamp_seconds(visits) as seen");
    Estimate byNumber =
        SparkTrial.of("spend", "variant", "user", List.of("visits"))
            .withBlocks(List.of("visits"))
            .estimate(dated);
    assertSameEffects(
        byNumber,
        SparkTrial.of("spend", "variant", "user", List.of("day"))
            .withBlocks(List.of("day"))
            .estimate(dated));
    for (String time : List.of("day", "seen")) {
      Findings findings =
          SparkTrial.of("spend", "variant", "user", List.of(time))
              .withSubgroups("day")
              .analyse(dated);
      assertSameEffects(
          SparkTrial.of("spend", "variant", "user", List.of("visits")).estimate(dated),
          findings.results().get(0).estimate());
      assertEquals("day = 2025-01-01", findings.results().get(1).subgroup());
    }
  }

  @Test
  void rowsThatLackAMetricAreToldOfAndCounted() {
    Findings findings =
        TRIAL.withOutcome("other").analyse(dataset(2).selectExpr("*", "user % 7 as other"));
    Map<String, Long> lacking = new TreeMap<>();
    dataset(1)
        .where("spend is null")
        .collectAsList()
        .forEach(row -> lacking.merge(row.getString(2), 1L, Long::sum));
    String note =
        "`spend` is missing in 30 rows, kept for the other outcomes: 10 in arm \"B\", 10 in arm"
            + " \"C\", 10 in arm \"Control\".";
    assertEquals(List.of(note), findings.notes());
    assertTrue(findings.toString().matches("(?s).*\nspend +B vs Control( +\\S+){2} +0[.].*"));
    assertTrue(findings.toString().contains("\nNote: " + note));
    for (TrialChecks.Arm arm :
        TrialCheck.withDefaults().check(TRIAL.summarize(dataset(3)), "Control").arms()) {
      assertEquals(List.of(lacking.get(arm.label())), arm.missing());
    }
  }

  @Test
  void armsKeepEveryDigit() {
    Function<String, Dataset<Row>> withArm = arm -> dataset(2).withColumn("arm", expr(arm));
    SparkTrial trial = SparkTrial.of("spend", "arm", "user", List.of());
    assertEquals(
        List.of("9007199254740992", "9007199254740993"),
        trial.summarize(withArm.apply("9007199254740992 + user % 2")).arms());
    assertEquals(
        "0.2",
        trial
            .withControl("0.1")
            .estimate(withArm.apply("float(0.1 + user % 2 / 10)"))
            .effect()
            .arm());
  }

  /** Collations came with Spark 4; before it, this tries strings of a declared length. */
  @Test
  void stringsMayHaveACollation() {
    BiFunction<String, String, Column> collated =
        (name, collation) ->
            expr(
                spark.version().startsWith("3")
                    ? "cast(" + name + " as varchar(20))"
                    : "collate(string(" + name + "), '" + collation + "')");
    Dataset<Row> rows = dataset(2).withColumn("tier", expr("string(user % 3)"));
    SparkTrial trial = SparkTrial.of("spend", "variant", "user", List.of("country", "tier"));
    assertSameEffects(
        trial.estimate(rows),
        trial.estimate(
            rows.withColumn("country", collated.apply("country", "UTF8_LCASE"))
                .withColumn("tier", collated.apply("tier", "UNICODE"))
                .withColumn("variant", collated.apply("variant", "UNICODE_CI"))
                .withColumn("user", collated.apply("user", "UTF8_LCASE"))));
  }

  @Test
  void aRepeatedIdIsRefusedUnlessTheCheckIsOff() {
    Dataset<Row> rows = dataset(2).union(dataset(1).where("user = 42"));
    assertTrue(
        assertThrows(IllegalArgumentException.class, () -> TRIAL.estimate(rows))
            .toString()
            .contains("`user` holds 42 in 2 rows"));
    assertEquals(
        2971,
        TRIAL.withIdCheck(false).estimate(rows).arms().stream()
            .mapToLong(Estimate.Arm::rows)
            .sum());
  }

  @Test
  void aSummaryOverTwoGigabytesIsRefusedBeforeTheWork(@TempDir Path folder) {
    Path marker = folder.resolve("summarised");
    Dataset<Row> rows =
        spark
            .range(0, 40_000, 1, 2)
            .selectExpr(
                "id", "id % 20 as arm", "sin(id) as y", "string(int(id / 20) % 1900) as level")
            .filter(new FailOnce(marker.toString()));
    String message =
        assertThrows(
                IllegalArgumentException.class,
                () -> SparkTrial.of("y", "arm", "id", List.of("level")).summarize(rows))
            .toString();
    assertTrue(message.matches(".*2\\.9 GB.*1901 columns.*20 arms, 10 folds.*"), message);
    assertFalse(Files.exists(marker));
  }

  @Test
  void badInputIsRefusedByName() {
    Dataset<Row> rows = dataset(2);
    Map<String, Runnable> cases =
        Map.of(
            "no column `visits`",
            () -> TRIAL.estimate(rows.drop("visits")),
            "`visits` is infinite for id",
            () -> TRIAL.estimate(rows.withColumn("visits", lit(Double.POSITIVE_INFINITY))),
            "`spend` is of type string",
            () -> TRIAL.estimate(rows.withColumn("spend", lit("a"))),
            "at most 2000",
            () -> TRIAL.estimate(rows.withColumn("country", col("user").cast("string"))),
            "Call analyse",
            () -> TRIAL.withSubgroups("country").estimate(rows),
            "`weights` is negative for id",
            () -> TRIAL.withWeights("k").estimate(rows.withColumn("k", lit(-1))),
            "no rows",
            () -> TRIAL.estimate(rows.limit(0)),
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
