package io.github.crossestimation.infer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.Expected;
import io.github.crossestimation.Rows;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReportTableTest {
  /**
   * These are the counts of the trial of indomethacin, whose interval is Miettinen and Nurminen's.
   */
  private static Study counts() {
    Rows rows = new Rows(602);
    return rows.study(
        row -> row < 295 ? 1 : 0, rows.numbers(row -> row < 27 || row >= 550 ? 1 : 0));
  }

  @Test
  void aRiskDifferenceIsInPercentBesideItsCounts() {
    assertEquals(
        """
        Outcome  Subgroup  Comparison  Treated events/rows  Control events/rows  Treated value  Control value       Scale  Effect [95% interval]    SE  p-value
        y        overall   1 vs 0            27/295 (9.2%)       52/307 (16.9%)           9.2%          16.9%  difference  -7.8% [-13.2%, -2.4%]  2.7%    0.005
        """,
        ReportTable.of(StoredTrial.PLAIN.analyse(counts())).withStandardErrors().toString());
  }

  @Test
  void tablesSideBySideShareTheirLinesAndNameTheirOwnNotes() {
    Map<String, ReportTable> tables = new LinkedHashMap<>();
    tables.put(
        "Ratio", ReportTable.of(StoredTrial.PLAIN.withContrast(Contrast.RATIO).analyse(counts())));
    tables.put(
        "Lee",
        ReportTable.of(
            StoredTrial.PLAIN.attritionBounds(
                counts().withBlocks(new Rows(602).codes(row -> row % 2)), 0, 1)));
    ReportTable both = ReportTable.sideBySide(tables);
    List<String> line = both.cells().get(1);
    assertEquals(2, both.cells().size());
    assertEquals(
        "0.54 [0.35, 0.83]", line.get(both.cells().get(0).indexOf("Ratio: Effect [95% interval]")));
    assertTrue(line.get(line.size() - 1).startsWith("-0.078 to -0.078 ["), line::toString);
    Expected.assertSays("Lee: Arms are compared within blocks", both.notes());
  }

  @Test
  void theFootnotesNameTheHorizonTheWeightsAndTheRowsDropped() {
    StoredTrial trial = StoredTrial.of("weighted clusters");
    double[] time = trial.column("time", "seen");
    Study study =
        trial
            .study()
            .withOutcome(Outcome.survivalAt("alive", time, trial.column("event"), 6))
            .withOutcome(Outcome.survivalQuantile("late", time, trial.column("event"), 0.99));
    ReportTable table = ReportTable.of(trial.adjusting(StoredTrial.PLAIN).analyse(study));
    for (String words :
        List.of(
            "is the share without the event at 6.",
            "\"late\", an arm's value is the quantile at 0.99.",
            "weighted",
            "clusters",
            "adjusted",
            "Dropped")) {
      Expected.assertSays(words, table.notes());
    }
  }
}
