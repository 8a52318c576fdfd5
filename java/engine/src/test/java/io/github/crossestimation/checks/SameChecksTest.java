package io.github.crossestimation.checks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.TrialAggregates;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.learn.Learner;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * Rows, counted rows and summaries get the same warnings, wherever their data can show the cause.
 */
class SameChecksTest {
  private static final CrossEstimation PLAIN =
      CrossEstimation.withDefaults().withLearner(Learner.none());
  private static final int ROWS = 40;

  /** A table whose first row is one unit, and which has so many in all. */
  private static Study table(Covariates covariates, double[] y, int units) {
    double[] counts = PlainArrays.filled(ROWS, 2500);
    counts[0] = 1;
    counts[1] += units - Vectors.sum(counts);
    return Study.of(covariates, IntStream.range(0, ROWS).map(row -> row % 2).toArray())
        .withOutcome(Outcome.of("y", y))
        .withFrequencies(counts);
  }

  private static double[] values(IntToDoubleFunction ofRow) {
    return IntStream.range(0, ROWS).mapToDouble(ofRow).toArray();
  }

  @Test
  void countedRowsAreCheckedOnBothSidesOfTheSizeAtWhichTheyAreSummarised() {
    double[] y = values(row -> row == 0 ? 1e4 : Math.sin(row));
    Covariates recoded =
        Covariates.none(ROWS).withNumbers("after", values(row -> Math.cbrt(y[row])));
    for (int units : new int[] {100_000, 100_001}) {
      List<String> warnings = PLAIN.analyse(table(Covariates.none(ROWS), y, units)).warnings();
      assertTrue(
          warnings.get(0).startsWith("Row 1, whose outcome is 10000, holds 100%"),
          warnings.toString());
      assertEquals(
          List.of(),
          PLAIN.analyse(table(Covariates.none(ROWS), values(Math::sin), units)).warnings());
      String refusal =
          assertThrows(
                  IllegalArgumentException.class, () -> PLAIN.analyse(table(recoded, y, units)))
              .toString();
      assertTrue(refusal.contains("`after` equals the outcome"), refusal);
    }
  }

  @Test
  void rareEventsInASmallArmAreSkewedHoweverTheyAreGiven() {
    for (int treated : new int[] {100, 5000}) {
      int[] arm = {0, 0, 1, 1};
      double[] y = {0, 1, 0, 1};
      List<List<String>> warnings = new ArrayList<>();
      for (int controls : new int[] {90_000, 200_000}) {
        double[] counts = {0.99 * controls, 0.01 * controls, 0.99 * treated, 0.01 * treated};
        warnings.add(
            PLAIN
                .analyse(
                    Study.of(Covariates.none(4), arm)
                        .withOutcome(Outcome.of("y", y))
                        .withFrequencies(counts))
                .warnings());
      }
      TrialAggregates figures =
          TrialAggregates.none().withRate("y", "0", 90_000, 0.01).withRate("y", "1", treated, 0.01);
      warnings.add(PLAIN.analyse(figures.summary(), "0").warnings());
      // A rate of 1% has a skewness of 0.98 over the root of 0.0099.
      warnings.forEach(
          own ->
              assertEquals(
                  treated == 100,
                  own.toString().contains("skewed (skewness 9.8)"),
                  own.toString()));
    }
  }

  @Test
  void aSummaryShowsADominantValueWhereItsRowsDo() {
    String[] arms =
        IntStream.range(0, 200).mapToObj(row -> row % 2 == 0 ? "a" : "b").toArray(String[]::new);
    for (double extreme : new double[] {-9, -6, 6, 9}) {
      double[] y =
          IntStream.range(0, 200)
              .mapToDouble(row -> 1e6 + (row == 0 ? extreme : Math.sin(row)))
              .toArray();
      TrialMoments summary =
          Summarizer.withDefaults()
              .summarize(Covariates.none(200), y, arms, LongStream.range(0, 200).toArray());
      int expected = Math.abs(extreme) > 7 ? 1 : 0;
      assertEquals(
          expected,
          PLAIN.estimate(Experiment.of(Covariates.none(200), y, arms, "a")).warnings().size());
      assertEquals(expected, PLAIN.estimate(summary, "a").warnings().size());
    }
  }
}
