package io.github.crossestimation.trial;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.Expected.assertSays;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.Rows;
import io.github.crossestimation.TrialCheck;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.learn.Lasso;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class UnitsTest {
  private static final Rows UNITS = new Rows(120);
  private static final List<String> VISITS = List.of("week 2", "week 12");
  private static final CrossEstimation LASSO =
      CrossEstimation.withDefaults().withLearner(Lasso.joint()).withRepeats(1).withSeed(3);
  private final Random random = new Random(1);
  private final double[] x = UNITS.numbers(unit -> random.nextGaussian());
  private final double[][] y = {
    UNITS.numbers(unit -> x[unit] + random.nextGaussian()),
    UNITS.numbers(unit -> unit % 7 == 0 ? Double.NaN : x[unit] + unit % 2 + random.nextGaussian())
  };

  /** Each place is a unit's visit. Those without an outcome are absent. */
  private Study longForm(int[] places) {
    int[] kept = Arrays.stream(places).filter(k -> !Double.isNaN(y[k % 2][k / 2])).toArray();
    Rows rows = new Rows(kept.length);
    return rows.study(
            Covariates.ofColumns(new double[][] {rows.numbers(row -> x[kept[row] / 2])}),
            row -> kept[row] / 2 % 2)
        .withOutcome(Outcome.of("y", rows.numbers(row -> y[kept[row] % 2][kept[row] / 2])))
        .withIds(rows.labels(row -> kept[row] / 2))
        .withVisits(Factor.of("week", rows.labels(row -> VISITS.get(kept[row] % 2)), VISITS));
  }

  @Test
  void longDataGivesTheWideFormsResultInAnyOrder() {
    Study wide =
        UNITS
            .study(Covariates.ofColumns(new double[][] {x}), unit -> unit % 2)
            .withOutcome(Outcome.of("y.week 2", y[0]))
            .withOutcome(Outcome.of("y.week 12", y[1]));
    for (int step : new int[] {1, 77, 239}) {
      Study visits = longForm(new Rows(240).codes(k -> k * step % 240));
      assertEquals(LASSO.analyse(wide).effects().rows(), LASSO.analyse(visits).effects().rows());
      assertEquals(
          LASSO.analyse(wide.withDropoutModelled()).effects().rows(),
          LASSO.analyse(visits.withDropoutModelled()).effects().rows());
    }
  }

  @Test
  void aUnitsRowsMustBeAllowedFor() {
    Rows rows = new Rows(240);
    long[] ids = LongStream.range(0, 240).map(row -> row / 2).toArray();
    Study twice = rows.study(row -> row / 2 % 2, rows.numbers(Math::sin)).withIds(ids);
    assertRefused("withVisits()", () -> PLAIN.analyse(twice));
    assertTrue(
        Rows.first(PLAIN.analyse(twice.withClusters(rows.codes(row -> row / 2)))).standardError()
            > 0);
    assertRefused(
        "more than one row",
        () ->
            PLAIN.analyse(
                twice.withVisits(Factor.of("week", rows.labels(row -> "week 2"), VISITS))));
    Study switched = rows.study(row -> row % 2, rows.numbers(Math::sin)).withIds(ids);
    assertRefused(
        "more than one value",
        () ->
            PLAIN.analyse(
                switched.withVisits(
                    Factor.of("week", rows.labels(row -> VISITS.get(row % 2)), VISITS))));
  }

  @Test
  void rowsThatAJoinHasDoubledAreFound() {
    Rows rows = new Rows(240);
    Covariates doubled = Covariates.ofColumns(new double[][] {rows.numbers(row -> x[row / 2])});
    Outcome outcome = Outcome.of("y", rows.numbers(row -> random.nextGaussian()));
    Study study = rows.study(doubled, row -> row / 2 % 2).withOutcome(outcome);
    assertSays("same covariates", LASSO.analyse(study).warnings());
    assertTrue(TrialCheck.withDefaults().check(study).anyFlagged());
    assertEquals(
        List.of(), LASSO.analyse(study.withClusters(rows.codes(row -> row / 2))).warnings());
    assertEquals(
        List.of(),
        LASSO
            .analyse(rows.study(doubled, row -> random.nextInt(2)).withOutcome(outcome))
            .warnings());
  }

  @Test
  void blocksWithOppositeSharesRaiseNoAlarm() {
    Rows rows = new Rows(2000);
    Covariates pairs =
        Covariates.none(2000).withCategories("household", rows.labels(row -> row / 2));
    int[] arms = rows.codes(row -> random.nextDouble() < (row < 1000 ? 0.1 : 0.9) ? 1 : 0);
    Study study =
        rows.study(pairs, row -> arms[row]).withOutcome(Outcome.of("y", rows.numbers(Math::sin)));
    assertSays("same arm", PLAIN.analyse(study).warnings());
    assertEquals(
        List.of(), PLAIN.analyse(study.withBlocks(rows.codes(row -> row / 1000))).warnings());
  }
}
