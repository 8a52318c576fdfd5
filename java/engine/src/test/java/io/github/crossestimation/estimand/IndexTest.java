package io.github.crossestimation.estimand;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.Rows;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.infer.Findings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** The values are from an index made by hand, and from its numerical derivatives, in derived.R. */
class IndexTest {
  private static final Expected EXPECTED = Expected.from("derived");

  /** The effects are of one or two SDs, so that the error of those counts. */
  private static Study study(String design, IntPredicate seen) {
    StoredTrial trial = StoredTrial.of(design);
    double[] y = trial.column("y");
    double[] x4 = trial.column("x4");
    int[] arm = trial.codes("arm");
    Map<String, double[]> parts = new LinkedHashMap<>();
    parts.put("y", trial.byRow(row -> y[row] + 4 * arm[row]));
    parts.put("x4", trial.byRow(row -> seen.test(row) ? -x4[row] : Double.NaN));
    return trial
        .study()
        .withOutcome(Outcome.index("index", parts))
        .withSubgroups(Factor.of("group", trial.codes("group")));
  }

  private static DoubleStream figures(
      Findings findings, String subgroup, ToDoubleFunction<Effect> figure) {
    return findings.effects().rows().stream()
        .filter(row -> row.subgroup().equals(subgroup))
        .map(EffectTable.Row::effect)
        .mapToDouble(figure);
  }

  /** The derivatives take the SD's weights to add to 1, which differs by one part in the rows. */
  @Test
  void theEffectIsThatOfAnIndexMadeByHandAndItsErrorAllowsForTheSds() {
    Findings found = StoredTrial.PLAIN.analyse(study("three arms", row -> true));
    EXPECTED.check("index", figures(found, "overall", Effect::estimate));
    EXPECTED.within(1e-3).check("index errors", figures(found, "overall", Effect::standardError));
    EXPECTED.check(
        "index/weights",
        figures(
            StoredTrial.PLAIN.analyse(study("weights", row -> true)), "overall", Effect::estimate));
  }

  /**
   * The other controls are taken to vary as the subgroup's do, so its error is near the exact one.
   */
  @Test
  void aSubgroupKeepsTheWholeTrialsScalesAndTheirError() {
    Findings found = StoredTrial.PLAIN.analyse(study("three arms", row -> true));
    EXPECTED.check("index/subgroup", figures(found, "group = 1", Effect::estimate));
    EXPECTED
        .within(0.01)
        .check("index errors/subgroup", figures(found, "group = 1", Effect::standardError));
  }

  @Test
  void blocksOfUnequalSharesLeaveEachControlItsOwnPartInTheSd() {
    Rows rows = new Rows(24);
    double[] y = rows.numbers(row -> Math.sin(row * row));
    Design design =
        Experiment.of(
                Covariates.none(24),
                y,
                rows.codes(row -> row < 12 ? row % 2 : row % 4 == 0 ? 0 : 1))
            .withBlocks(rows.codes(row -> row / 12))
            .design();
    Response response =
        new Index(List.of("y"), null).influenceColumns(List.of(y), design, PropensityWeights.NONE);
    double[] z = response.columns().get(0);
    double[] errors = response.columns().get(1);
    // The first block has 6 of the 9 controls, and the second 3, but each has half the weight.
    assertEquals(2, errors[0] / (z[0] * z[0] - 1) / (errors[12] / (z[12] * z[12] - 1)), 1e-12);
  }

  @Test
  void aRowThatLacksAPartLacksTheIndexUnlessThatIsModelled() {
    Study study = study("three arms", row -> row % 10 > 0);
    ToLongFunction<Findings> rows =
        found ->
            found.results().get(0).estimate().arms().stream().mapToLong(Estimate.Arm::rows).sum();
    int all = StoredTrial.of("three arms").rows();
    Findings dropped = StoredTrial.PLAIN.analyse(study);
    Findings modelled = StoredTrial.PLAIN.analyse(study.withMissingModelled());
    assertEquals(
        List.of(all - (all + 9) / 10L, (long) all),
        List.of(rows.applyAsLong(dropped), rows.applyAsLong(modelled)));
    assertArrayEquals(
        figures(dropped, "group = 1", Effect::estimate).toArray(),
        figures(modelled, "group = 1", Effect::estimate).toArray(),
        0.05);
  }

  @Test
  void aPartWithNoSdIsRefusedByName() {
    Rows rows = new Rows(20);
    Study study =
        rows.study(Covariates.none(20), row -> row % 2)
            .withOutcome(Outcome.index("i", Map.of("flat", rows.numbers(row -> row % 2 * row))));
    Expected.assertRefused(
        "`flat` does not vary in the control arm", () -> StoredTrial.PLAIN.analyse(study));
  }
}
