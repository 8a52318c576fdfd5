package io.github.crossestimation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Chunk;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.data.Summarizer;
import io.github.crossestimation.data.TrialMoments;
import io.github.crossestimation.infer.Effect;
import io.github.crossestimation.infer.EffectTable;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.Multiplicity;
import io.github.crossestimation.learn.Learner;
import java.util.List;
import org.junit.jupiter.api.Test;

class CountsAndFamiliesTest {
  private static final CrossEstimation PLAIN =
      CrossEstimation.withDefaults().withLearner(Learner.none());
  private static final Outcome BOUGHT = Outcome.of("bought", new double[] {0, 1, 0, 1});
  private static final Study TABLE =
      Study.of(Covariates.none(4), new int[] {0, 0, 1, 1}).withOutcome(BOUGHT);
  private static final Study TWO_SUBGROUPS =
      Study.of(Covariates.none(8), new int[] {0, 0, 0, 0, 1, 1, 1, 1})
          .withSubgroups(Factor.of("g", new int[] {0, 0, 1, 1, 0, 0, 1, 1}));

  @Test
  void aTableOfCountsGivesTheTextbookFiguresFromRowsAndFromASummary() {
    for (double units : new double[] {1e3, 1e10}) {
      double[] counts = {0.9 * units, 0.1 * units, 0.85 * units, 0.15 * units};
      Chunk chunk =
          Chunk.of(Covariates.none(4), new String[] {"a", "a", "b", "b"})
              .withOutcome(BOUGHT)
              .withFrequencies(counts);
      TrialMoments summary = Summarizer.withDefaults().summarize(chunk, new long[] {1, 2, 3, 4});
      for (Findings findings :
          List.of(PLAIN.analyse(TABLE.withFrequencies(counts)), PLAIN.analyse(summary, "a"))) {
        Effect effect = findings.effects().rows().get(0).effect();
        assertEquals(0.05, effect.estimate(), 1e-12);
        assertEquals(
            1, effect.standardError() / Math.sqrt((0.9 * 0.1 + 0.85 * 0.15) / (units - 1)), 1e-9);
      }
    }
  }

  @Test
  void aCountIsAWholeNumber() {
    for (double bad : new double[] {0.5, -1, Double.NaN}) {
      assertThrows(
          IllegalArgumentException.class, () -> TABLE.withFrequencies(new double[] {5, 5, 5, bad}));
    }
  }

  @Test
  void aLostArmIsFlaggedUnlessItsShareIsZero() {
    Study study = TABLE.withFrequencies(new double[] {50, 50, 50, 50});
    TrialCheck check = TrialCheck.withDefaults().withLostArms(List.of("c"));
    assertTrue(check.check(study).checks().get(0).flagged());
    assertFalse(check.withShares(new double[] {1, 1, 0}).check(study).anyFlagged());
  }

  @Test
  void eventsAreCountedByArmAndSubgroupsAreComparedByTheirEffects() {
    Study study =
        TWO_SUBGROUPS
            .withOutcome(Outcome.of("y", new double[] {1, 2, 3, 4, 8, 9, 9, 11}))
            .withOutcome(Outcome.of("event", new double[] {0, 1, 0, 0, 1, 1, 0, 1}));
    Findings findings = PLAIN.analyse(study);
    assertEquals(List.of(), findings.events(0));
    assertEquals(List.of(1L, 3L), findings.events(3));
    Effect difference = findings.compareSubgroups().rows().get(0).effect();
    assertEquals((10 - 3.5) - (8.5 - 1.5), difference.estimate(), 1e-12);
    assertEquals(Math.sqrt((0.5 + 0.5 + 0.5 + 2) / 2), difference.standardError(), 1e-12);
  }

  @Test
  void aFamilyHoldsOnlyTheChosenRows() {
    Study study =
        TWO_SUBGROUPS.withOutcome(Outcome.of("y", new double[] {1, 2, 3, 4, 8, 9, 9, 11}));
    EffectTable effects = PLAIN.analyse(study).effects();
    List<EffectTable.Row> family =
        effects.adjusted(Multiplicity.BONFERRONI, row -> row.subgroup().startsWith("g"));
    assertEquals(2, family.size());
    assertEquals(
        2 * effects.rows().get(1).effect().pValue(), family.get(0).effect().pValue(), 1e-12);
  }
}
