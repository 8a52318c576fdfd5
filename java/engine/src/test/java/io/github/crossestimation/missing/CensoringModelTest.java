package io.github.crossestimation.missing;

import static java.lang.Double.NaN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.github.crossestimation.Rows;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.estimand.Censoring;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The chances of being followed, against curves worked by hand and a search of Cox's score. */
class CensoringModelTest {
  /** Only the rows that were not lost get a weight, so only their chances are given. */
  private static double[] chances(double[] times, IntPredicate lost, double[]... columns) {
    Rows rows = new Rows(times.length);
    double[] all =
        CensoringModel.chances(
            columns.length == 0 ? Covariates.none(times.length) : Covariates.ofColumns(columns),
            new Censoring(times, rows.numbers(row -> lost.test(row) ? NaN : 1)),
            rows.codes(row -> row),
            Workers.of(1));
    return IntStream.range(0, all.length)
        .filter(lost.negate())
        .mapToDouble(row -> all[row])
        .toArray();
  }

  /** At time 2 the event comes first, so 2 of 6 are lost. At time 4 it is 1 of 3. */
  @Test
  void withNoCovariateThatVariesTheyAreTheKaplanMeierCurveJustBeforeEachTime() {
    double[] times = {5, 2, 2, 1, 2, 3, 4, 5};
    IntPredicate lost = Set.of(1, 4, 6)::contains;
    double[] curve = {4 / 9.0, 1, 1, 2 / 3.0, 4 / 9.0};
    assertArrayEquals(curve, chances(times, lost), 1e-14);
    assertArrayEquals(curve, chances(times, lost, new Rows(8).numbers(row -> 7)), 1e-14);
  }

  @Test
  void theFirstRowAndTheLastMayBeLost() {
    assertArrayEquals(
        new double[] {0.5}, chances(new double[] {1, 2, 3, 4}, row -> row != 2), 1e-14);
  }

  /** A skewed covariate that censoring follows closely makes full Newton steps overshoot. */
  @ParameterizedTest
  @ValueSource(doubles = {-0.5, 1, 6})
  void aSlopeEqualsItsScoreAndScalesEachRowsHazard(double strength) {
    Random random = new Random(1);
    Rows rows = new Rows(60);
    double[] x = rows.numbers(row -> Math.exp(1.5 * random.nextGaussian()));
    double[] times =
        rows.numbers(row -> Math.ceil(4 * (random.nextGaussian() - strength * Math.log(x[row]))));
    IntPredicate lost = row -> row % 3 > 0;
    double mean = Arrays.stream(x).average().orElseThrow();
    double spread = Math.sqrt(Arrays.stream(x).map(own -> Math.pow(own - mean, 2)).sum() / 60);
    Cox cox = new Cox(times, lost, rows.numbers(row -> (x[row] - mean) / spread));
    double slope = new BrentSolver(1e-13).solve(200, at -> cox.score(at) - at, -20, 20);
    assertArrayEquals(
        new Rows(20).numbers(k -> cox.chance(3 * k, slope)), chances(times, lost, x), 1e-9);
  }

  /** Breslow's score and the product-limit baseline, with every risk set found afresh. */
  private record Cox(double[] times, IntPredicate lost, double[] z) {
    IntStream lostRows() {
      return IntStream.range(0, z.length).filter(lost);
    }

    double sumAtRisk(double time, IntToDoubleFunction value) {
      return IntStream.range(0, z.length)
          .filter(k -> times[k] > time || (times[k] == time && lost.test(k)))
          .mapToDouble(value)
          .sum();
    }

    double score(double slope) {
      return lostRows()
          .mapToDouble(
              row ->
                  z[row]
                      - sumAtRisk(times[row], k -> z[k] * Math.exp(slope * z[k]))
                          / sumAtRisk(times[row], k -> Math.exp(slope * z[k])))
          .sum();
    }

    double chance(int row, double slope) {
      double chance = 1;
      for (double time :
          lostRows()
              .mapToDouble(k -> times[k])
              .filter(own -> own < times[row])
              .distinct()
              .toArray()) {
        double count = sumAtRisk(time, k -> 1);
        double kept = sumAtRisk(time, k -> times[k] > time ? 1 : 0) / count;
        chance *= Math.pow(kept, count / sumAtRisk(time, k -> Math.exp(slope * (z[k] - z[row]))));
      }
      return chance;
    }
  }
}
