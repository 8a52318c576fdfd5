package io.github.crossestimation.spark;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Summarizer;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.LongStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** A simulated trial as a Spark table, and its columns as the in-memory API takes them. */
final class SimulatedUsers {
  private static final List<Row> ROWS = simulate();

  private SimulatedUsers() {}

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

  static Dataset<Row> in(SparkSession spark) {
    return spark.createDataFrame(
        ROWS,
        StructType.fromDDL(
            "user long, spend double, variant string, `spend.before` double, visits int, member"
                + " boolean, country string"));
  }

  static double[] numbers(List<Row> rows, String column) {
    return rows.stream()
        .map(row -> row.<Object>getAs(column))
        .mapToDouble(
            value ->
                value instanceof Boolean flag
                    ? (flag ? 1 : 0)
                    : value instanceof Number number ? number.doubleValue() : Double.NaN)
        .toArray();
  }

  static String[] texts(List<Row> rows, String column) {
    return rows.stream()
        .map(row -> Objects.toString(row.getAs(column), null))
        .toArray(String[]::new);
  }

  static Covariates covariates(List<Row> rows) {
    return Covariates.none(rows.size())
        .withNumbers("spend.before", numbers(rows, "spend.before"))
        .withNumbers("visits", numbers(rows, "visits"))
        .withNumbers("member", numbers(rows, "member"))
        .withCategories("country", texts(rows, "country"));
  }

  static Folds folds(List<Row> rows) {
    return Folds.of(
        rows.stream().mapToInt(row -> Summarizer.withDefaults().foldOf(row.getLong(0))).toArray());
  }
}
