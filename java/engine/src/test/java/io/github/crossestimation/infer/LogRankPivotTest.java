package io.github.crossestimation.infer;

import io.github.crossestimation.Expected;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bend from the log-rank test to Wald's. In hazards.R, a search inverts the bent statistic. */
class LogRankPivotTest {
  @ParameterizedTest
  @CsvSource({"1.1, 1.5", "0.9, 2.6", "-1.1, -1.9", "-0.8, -2.1", "0.1, 1", "0.1, -0.6"})
  void theLimitsInvertAStatisticThatRunsStraightFromOneTestToTheOther(
      String estimate, String logRank) {
    LogRankPivot pivot =
        new LogRankPivot(
            new Wald(Double.parseDouble(estimate), 0.5, 30),
            Double.parseDouble(logRank),
            Double.POSITIVE_INFINITY);
    Expected.from("hazards")
        .check(
            "bend/" + estimate + "/" + logRank,
            DoubleStream.concat(
                DoubleStream.of(pivot.limit(-1, 2), pivot.limit(1, 2)),
                DoubleStream.of(-0.6, -0.2, -0.05, 0.05, 0.2, 0.6).map(pivot::statistic)));
  }
}
