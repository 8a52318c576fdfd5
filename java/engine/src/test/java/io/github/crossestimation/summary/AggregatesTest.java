package io.github.crossestimation.summary;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.Expected.assertSays;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.Rows;
import io.github.crossestimation.TrialAggregates;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.Hypothesis;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class AggregatesTest {
  private static Findings analyse(TrialAggregates table) {
    return PLAIN.analyse(table.summary(), "old");
  }

  private static TrialAggregates day(TrialAggregates table, long old, long changed, double rate) {
    return table
        .withRate("bought", "old", old, rate)
        .withRate("bought", "new", changed, rate + 0.01);
  }

  @Test
  void aRampNeedsItsDaysAsBlocks() {
    TrialAggregates none = TrialAggregates.none();
    assertSays("ramped up", analyse(day(day(none, 9900, 100, 0.3), 5000, 5000, 0.1)).warnings());
    assertEquals(List.of(), analyse(day(day(none, 5050, 4950, 0.3), 5000, 5000, 0.1)).warnings());
    Findings blocked =
        analyse(day(day(none.inBlock("1"), 9900, 100, 0.3).inBlock("2"), 5000, 5000, 0.1));
    double variance =
        (0.3 * 0.7 / 9899 + 0.31 * 0.69 / 99 + 0.1 * 0.9 / 4999 + 0.11 * 0.89 / 4999) / 4;
    assertEquals(0.01, Rows.first(blocked).estimate(), 1e-12);
    assertEquals(Math.sqrt(variance), Rows.first(blocked).standardError(), 1e-12);
    assertEquals(List.of(), blocked.warnings());
    assertRefused(
        "all must have one", () -> day(day(none, 50, 50, 0.1).inBlock("2"), 50, 50, 0.1).summary());
  }

  @Test
  void summariesThatAreMergedOverARampSaySo() {
    Rows rows = new Rows(1000);
    IntFunction<TrialMoments> everyNth =
        step ->
            Summarizer.withDefaults()
                .summarize(
                    Covariates.none(1000),
                    rows.numbers(row -> Math.sin(row + step)),
                    rows.labels(row -> row % step == 0 ? "new" : "old"),
                    rows.labels(row -> step + ":" + row));
    TrialMoments ramp =
        TrialMoments.fromBytes(everyNth.apply(20).merge(everyNth.apply(2)).toBytes());
    assertSays("ramped up", PLAIN.analyse(ramp, "old").warnings());
    assertEquals(
        List.of(), PLAIN.analyse(everyNth.apply(5).merge(everyNth.apply(6)), "old").warnings());
  }

  @Test
  void aLineOfTotalsIsFound() {
    TrialAggregates arms =
        TrialAggregates.none().withRate("y", "old", 1000, 0.102).withRate("y", "new", 990, 0.113);
    assertSays("\"All\"", analyse(arms.withRate("y", "All", 1990, 0.107)).warnings());
    assertEquals(List.of(), analyse(arms.withRate("y", "big", 1990, 0.109)).warnings());
  }

  @Test
  void aRateWithARoundedDeviationIsPointedOut() {
    TrialAggregates old = TrialAggregates.none().withMean("y", "old", 1000, 0.102, 0.303);
    assertSays("those of a rate", analyse(old.withMean("y", "new", 1000, 0.113, 0.317)).warnings());
    assertEquals(List.of(), analyse(old.withMean("y", "new", 1000, 0.113, 0.33)).warnings());
  }

  @Test
  void countedRowsThatLookLikeMeansArePointedOut() {
    Rows rows = new Rows(6);
    double[] visitors = rows.numbers(row -> 1000);
    assertSays(
        "rate or a mean",
        PLAIN
            .analyse(
                rows.study(row -> row % 2, rows.numbers(row -> 0.1 + row / 1000.0))
                    .withFrequencies(visitors))
            .notes());
    assertEquals(
        List.of(),
        PLAIN
            .analyse(
                rows.study(row -> row % 2, rows.numbers(row -> 0.5 * Math.floorDiv(row, 2)))
                    .withFrequencies(visitors))
            .notes());
  }

  @Test
  void aMarginInPercentIsImpossibleForARate() {
    EffectTable rates = analyse(day(TrialAggregates.none(), 500, 500, 0.3)).effects();
    assertRefused("give -0.1", () -> rates.against(Hypothesis.greaterThan(-10)));
    assertTrue(rates.against(Hypothesis.greaterThan(-0.1)).rows().get(0).effect().pValue() < 0.01);
  }
}
