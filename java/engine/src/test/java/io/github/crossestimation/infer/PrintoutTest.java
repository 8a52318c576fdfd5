package io.github.crossestimation.infer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.AaTest;
import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.RandomizationTest;
import io.github.crossestimation.TrialCheck;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.learn.Learner;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PrintoutTest {
  private static final CrossEstimation PLAIN =
      CrossEstimation.withDefaults().withLearner(Learner.none());

  /** Each arm has a variance of 10, so the error is 2 on 8 degrees of freedom, and t is 2.306. */
  private static final Study TEN =
      Study.of(Covariates.none(10), "a a a a a b b b b b".split(" ", -1), "a")
          .withOutcome(Outcome.of("y", new double[] {2, 4, 6, 8, 10, 8, 10, 12, 14, 16}));

  private static void holds(String text, Object result) {
    assertTrue(result.toString().contains(text), result.toString());
  }

  @Test
  void effectsPrintAsATableWorkedByHand() {
    Findings findings = PLAIN.analyse(TEN);
    assertEquals(
        """
        Outcome  Effect  Scale       Estimate   SE  95% interval  p-value
        y        b       difference       6.0  2.0   [1.4, 10.6]    0.017\
        """,
        findings.effects().toString());
    holds("Effects in 10 rows; the control is \"a\"\nDesign: simple. Learner: none.", findings);
    holds("[1.4, 10.6]    0.017            0.0%", findings);
    holds("b            6.0  2.0   [1.4, 10.6]", findings.results().get(0).estimate());
  }

  @Test
  void notesAndWarningsFollowTheTable() {
    String text = PLAIN.analyse(TEN).withRemarks(List.of("One."), List.of("Two.")).toString();
    assertTrue(text.matches("(?s).*0.017.*\n\nNote: One[.].*\nWarning: Two[.].*"), text);
  }

  @Test
  void subgroupsAndFactorialsPrintEveryEffect() {
    Random random = new Random(1);
    Factor first = Factor.of("first", random.ints(200, 0, 2).toArray());
    Factor second = Factor.of("second", random.ints(200, 0, 3).toArray());
    Outcome outcome = Outcome.of("y", random.doubles(200).toArray());
    Factor group = Factor.of("group", random.ints(200, 0, 2).toArray());
    Study arms = Study.of(Covariates.none(200), random.ints(200, 0, 3).toArray());
    for (Study study :
        List.of(arms, Study.factorial(Covariates.none(200), List.of(first, second)))) {
      Findings findings = PLAIN.analyse(study.withOutcome(outcome).withSubgroups(group));
      assertEquals(
          findings.effects().rows().size(),
          findings.toString().lines().filter(line -> line.startsWith("y ")).count());
      holds("group = 1", findings);
    }
    assertFalse(PLAIN.analyse(TEN).toString().contains("overall"));
  }

  @Test
  void theOtherResultsPrintTheirTables() {
    holds(
        "over all 252 assignments",
        RandomizationTest.withDefaults().withLearner(Learner.none()).test(TEN));
    holds("y        b      6.0    6.0", PLAIN.attritionBounds(TEN));
    holds("arm sizes", TrialCheck.withDefaults().check(TEN));
    holds("dealt again 20 times", AaTest.of(PLAIN).withDraws(20).run(TEN));
  }
}
